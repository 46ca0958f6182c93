"""What each command does with a `.py` file. It is imported only when a command is given one."""
