"""The modes, a file each. `mode.py` says what a mode decides, and `table.py` lists them."""
