: s WRONG 5                            // error: expected `s`, found `i`
@ main i count → i { 0 }               // error: `main` takes no parameters
