// The errors that the library's Results carry, and their messages.

: | ParseErr { BadFormat Overflow Underflow Empty TrailingGarbage }

: | IoErr {
    NotFound PermissionDenied AlreadyExists Interrupted UnexpectedEof WriteFailed ReadFailed Other
}

: | BoundsErr { IndexOutOfRange NegativeIndex EmptyCollection }

@ parse_err_msg ParseErr error → s {
    ?? error {
        BadFormat       → `bad format`
        Overflow        → `overflow`
        Underflow       → `underflow`
        Empty           → `empty input`
        TrailingGarbage → `trailing garbage`
    }
}

@ io_err_msg IoErr error → s {
    ?? error {
        NotFound         → `not found`
        PermissionDenied → `permission denied`
        AlreadyExists    → `already exists`
        Interrupted      → `interrupted`
        UnexpectedEof    → `unexpected eof`
        WriteFailed      → `write failed`
        ReadFailed       → `read failed`
        Other            → `i/o error`
    }
}

@ bounds_err_msg BoundsErr error → s {
    ?? error {
        IndexOutOfRange → `index out of range`
        NegativeIndex   → `negative index`
        EmptyCollection → `empty collection`
    }
}
