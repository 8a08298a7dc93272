// Float maths on structs: five bodies under gravity.

: Vector { f x  f y  f z }
: Body { Vector position  Vector velocity  f mass }

@ plus Vector a Vector b → Vector { @ Vector { + . a x . b x  + . a y . b y  + . a z . b z } }
@ minus Vector a Vector b → Vector { @ Vector { - . a x . b x  - . a y . b y  - . a z . b z } }
@ times Vector a f k → Vector { @ Vector { * . a x k  * . a y k  * . a z k } }
@ dot Vector a Vector b → f { + + * . a x . b x * . a y . b y * . a z . b z }

@ advance [Body bodies f dt → v {
    : ~ i i 0
    ~ < i . bodies length {
        : ~ i j + i 1
        ~ < j . bodies length {
            : Vector apart ( minus . . bodies i position . . bodies j position )
            : f squared ( dot apart apart )
            : f pull / dt * squared ( nurl_sqrt squared )
            = . . bodies i velocity ( minus . . bodies i velocity ( times apart * . . bodies j mass pull ) )
            = . . bodies j velocity ( plus . . bodies j velocity ( times apart * . . bodies i mass pull ) )
            = j + j 1
        }
        = i + i 1
    }
    = i 0
    ~ < i . bodies length {
        = . . bodies i position ( plus . . bodies i position ( times . . bodies i velocity dt ) )
        = i + i 1
    }
}

@ kinetic_energy [Body bodies → f {
    : ~ f energy 0.0
    ~ body bodies { = energy + energy * * 0.5 . body mass ( dot . body velocity . body velocity ) }
    energy
}

@ planet f radius f speed f mass → Body {
    @ Body { @ Vector { radius 0.0 0.1 } @ Vector { 0.0 speed 0.0 } mass }
}

@ main → i {
    : [Body bodies [ Body |
        ( planet 0.0 0.0 39.5 )
        ( planet 5.2 2.75 0.037 )
        ( planet 9.5 2.03 0.011 )
        ( planet 19.2 1.43 0.0017 )
        ( planet 30.1 1.14 0.002 )
    ]
    : ~ i step 0
    ~ < step 6000000 {
        ( advance bodies 0.001 )
        = step + step 1
    }
    ( printf `%.6f\n` ( kinetic_energy bodies ) )
    ^ 0
}
