"""What lies behind `mbwo lab` and `mbwo serve`. The commands are public; these modules are not."""

__all__: list[str] = []


class LaunchError(Exception):
    """A server cannot start. The message names the cause and the mend."""
