// exit: 101
// stderr: index.nu:6: error: slice index out of range: the index is -1 but the length is 2
@ main → i {
    : [i xs [ i | 1 2 ]
    = . xs 1 5
    = . xs -1 5
    0
}
