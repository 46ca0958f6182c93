"""`python -m slint_server` is the `sl-int` command."""

from slint_server.cli import main

if __name__ == "__main__":
    main()
