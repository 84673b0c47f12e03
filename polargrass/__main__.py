"""`python -m polargrass`."""

from polargrass.cli import main

if __name__ == "__main__":
    main()
