"""Uses what the lines above a header state: gap codes, units and scale factors.

Whatever is used gets a notice with its row. What may scale the values, and cannot be given to a
column, stops the run.
"""
