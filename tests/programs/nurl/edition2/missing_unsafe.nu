// edition 2
// Each function gets one warning, at the first thing that needs `unsafe`.

& `c` @ labs i n → i
raw : Sealed { i count }
: Pair { i a  i b }
: ~ Pair both 0

raw @ trusting → i { 1 }
unsafe @ cell → *i { # *i ( nurl_zalloc 8 ) }
unsafe @ vouched → i { + ( trusting ) ( labs -1 ) }

@ read *i pointer → i { . pointer 0 }     // warning: going through a raw pointer needs an `unsafe`
@ cast i address → v { # *i address }     // warning: a cast to a pointer
@ null → b { == # *i 0 0 }
@ foreign → i { ( labs -3 ) }             // warning: calling this C function
@ unvouched → i { ( trusting ) }          // warning: calling a `raw` function
@ build → Sealed { @ Sealed { 4 } }       // warning: building this struct
@ write Sealed it → v { = . it count 0 }  // warning: writing to a field of this struct
@ global → i { = . both b 5  . both b }   // warning: using a mutable global
@ release *i pointer → v { ( free pointer ) } // warning: trusts its caller with memory

@ main → v {
    : *i pointer ( cell )                 // warning: takes or gives a raw pointer
    : i sum + + ( read pointer ) ( foreign ) + ( unvouched ) ( vouched )
    ( release pointer )
    ( nurl_println_int + + sum . ( build ) count ( global ) ) // expect: 15
}
