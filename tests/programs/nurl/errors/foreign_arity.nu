// A C function that nifc knows is called through its header, so the counts must agree.
& `libc` @ strdup s text i length → s
& `libc` @ strcmp s text → i
& `libc` @ snprintf *v buffer i size s format i number → i

@ main → v {
    ( strdup `a` 1 )  // error: `strdup` takes 1 argument, but it is declared with 2
    ( strcmp `a` )    // error: `strcmp` takes 2 arguments, but it is declared with 1
    ( snprintf 0 0 `%ld` 1 )
}
