// A word of C can be neither the name of a C function nor exported.
& `libc` @ _Bool → i      // error: `_Bool`
& `libc` @ while → i      // error: `while`

@ __LINE__ → i { 1 }      // warning: C code cannot call `__LINE__`
@ errno → i { 2 }         // warning: C code cannot call `errno`
