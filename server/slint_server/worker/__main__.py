"""Starts a worker."""

import gc

if __name__ == "__main__":
    # All that the imports make lives on, so looking it over would only delay the first answer.
    gc.disable()
    from slint_server.worker.serving import main

    main()
