"""`python -m bulkflux` is the `bulkflux` command."""

from bulkflux._cli import main

if __name__ == "__main__":
    main()
