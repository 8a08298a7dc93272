// A bytecode loop over an enum: a stack machine that counts the steps of Collatz sequences.

: | Op { Push i  Load i  Store i  Add  Mul  Half  Odd  Less  Jump i  JumpUnless i  Halt }

@ run [Op code → i {
    : [i stack [ i | 0 0 0 0 0 0 0 0 ]
    : [i slots [ i | 1 0 0 ]
    : ~ i top -1
    : ~ i next 0
    ~ T {
        : Op op . code next
        = next + next 1
        ?? op {
            Push n       → { = top + top 1  = . stack top n }
            Load slot    → { = top + top 1  = . stack top . slots slot }
            Store slot   → { = . slots slot . stack top  = top - top 1 }
            Add          → { = top - top 1  = . stack top + . stack top . stack + top 1 }
            Mul          → { = top - top 1  = . stack top * . stack top . stack + top 1 }
            Less         → { = top - top 1  = . stack top < . stack top . stack + top 1 }
            Half         → { = . stack top >> . stack top 1 }
            Odd          → { = . stack top & . stack top 1 }
            Jump to      → { = next to }
            JumpUnless to → { ? == . stack top 0 { = next to } {}  = top - top 1 }
            Halt         → ^ . stack top
        }
    }
}

@ main → i {
    // Slot 0 is the start of a sequence, 1 its current value, and 2 the count of steps.
    ( nurl_print_int ( run [ Op |
        @ Op { Load 0 } @ Op { Push 130000 } Less @ Op { JumpUnless 33 }
        @ Op { Load 0 } @ Op { Store 1 }
        @ Op { Push 1 } @ Op { Load 1 } Less @ Op { JumpUnless 28 }
        @ Op { Load 1 } Odd @ Op { JumpUnless 19 }
        @ Op { Load 1 } @ Op { Push 3 } Mul @ Op { Push 1 } Add @ Op { Jump 21 }
        @ Op { Load 1 } Half
        @ Op { Store 1 } @ Op { Load 2 } @ Op { Push 1 } Add @ Op { Store 2 } @ Op { Jump 6 } Halt
        @ Op { Load 0 } @ Op { Push 1 } Add @ Op { Store 0 } @ Op { Jump 0 }
        @ Op { Load 2 } Halt
    ] ) )
    ^ 0
}
