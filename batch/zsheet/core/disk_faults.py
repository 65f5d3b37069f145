"""Say why a disk took no more, whichever library reported it."""

import errno
import os

from zsheet.messages import writing as messages
from zsheet.messages.message import Message

_DISK_ERRNOS = (errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EFBIG)
# Python gives these codes of Windows as a lack of permission or an invalid argument.
_ERRNO_BY_WINDOWS_CODE = {19: errno.EROFS, 39: errno.ENOSPC, 223: errno.EFBIG, 1295: errno.EDQUOT}


def disk_errno(fault: BaseException) -> int | None:
    """Return the error number of a full, read-only or limited disk; None for any other fault."""
    if isinstance(fault, OSError) and fault.errno is not None:
        number = _ERRNO_BY_WINDOWS_CODE.get(getattr(fault, "winerror", 0), fault.errno)
        return number if number in _DISK_ERRNOS else None
    for number in _DISK_ERRNOS:
        # Arrow and Rust quote the system's words, and lxml says `IO_ENOSPC`.
        if os.strerror(number) in str(fault) or str(fault) == f"IO_{errno.errorcode[number]}":
            return number
    return None


def explain_fault(fault: BaseException, otherwise: Message = messages.WRITE_ELSEWHERE) -> Message:
    """Return why something could not be written, and what to do about it."""
    match disk_errno(fault):
        case errno.ENOSPC:
            return messages.DISK_FULL(otherwise=otherwise)
        case errno.EDQUOT:
            return messages.OVER_QUOTA(otherwise=otherwise)
        case errno.EROFS:
            return messages.DISK_READ_ONLY(otherwise=otherwise)
        case errno.EFBIG:
            return messages.OVER_SIZE_LIMIT(otherwise=otherwise)
    words = str(getattr(fault, "strerror", None) or fault)
    return messages.SYSTEM_FAULT(words=words, otherwise=otherwise)


def explain_temporary_fault(fault: BaseException, folder: str | None) -> Message:
    """Return why the temporary folder could not be written to. `folder` is its name, if known."""
    reason = explain_fault(fault, messages.SET_TMPDIR)
    return messages.IN_TEMPORARY_FOLDER(folder=folder or "", reason=reason)
