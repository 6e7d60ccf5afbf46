"""Every error that jrp-xl raises on purpose. Each message is fit to show to a buyer."""

_MOST_LISTED = 20


class JrpError(Exception):
    """The base of all our errors."""


class InputError(JrpError):
    """A value, table or option cannot be used as it stands."""

    @classmethod
    def listing(cls, problems: list[str], advice: str = "") -> "InputError":
        """One error for several problems, so that the user can mend them in one go."""
        lines = problems[:_MOST_LISTED]
        if len(problems) > _MOST_LISTED:
            lines.append(f"There are {len(problems) - _MOST_LISTED:,} more problems.")
        return cls("\n".join([*lines, advice] if advice else lines))


class FileError(JrpError):
    """A file cannot be read or written."""


class HostError(JrpError):
    """Excel or LibreOffice cannot be set up or reached."""


class MethodError(JrpError):
    """The chosen method does not take a rule that the problem has."""


class NoPlanError(JrpError):
    """It is proved that no plan keeps all limits and rules."""


class SearchExhaustedError(JrpError):
    """The search stopped without a plan. One may still exist."""


def unexpected(error: Exception) -> str:
    """What to tell a user, in place of a traceback, about an error that we did not foresee."""
    return f"jrp-xl met a fault of its own. Please report it: {type(error).__name__}: {error}"
