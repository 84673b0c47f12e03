from polargrass import registry
from polargrass.cli import options, streams


def forms(as_json: options.Json = False) -> None:
    """List the installed form types.

    Example:
      polargrass forms
    """
    if as_json:
        streams.print_json(registry.forms())
    else:
        print(*registry.forms(), sep="\n")
