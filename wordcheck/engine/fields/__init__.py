"""What words stand for in one system: vector fields and operators."""
