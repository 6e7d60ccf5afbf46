"""Every error that jrp-xl raises on purpose. Each message is fit to show to a buyer."""


class JrpError(Exception):
    """The base of all our errors."""


class InputError(JrpError):
    """A value, table or option cannot be used as it stands."""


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
