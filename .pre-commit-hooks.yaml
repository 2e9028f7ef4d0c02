- id: wordcheck
  name: wordcheck
  description: Check that each splitting method has the orders that it claims.
  entry: wordcheck verify --quiet --changed
  language: python
  # A system file may lie anywhere, so the command itself picks the methods.
  files: \.(ya?ml|xml)$
  require_serial: true
  always_run: true  # or the deletion of a system file would pass
