// Short-lived trees: expressions that are built, evaluated with Options, and freed.

: | Expr { Num i  Add *Expr *Expr  Div *Expr *Expr }

@ box Expr e → *Expr {
    : *Expr p # *Expr ( nurl_alloc Z Expr )
    = . p 0 e
    ^ p
}

@ build i depth i seed → *Expr {
    ? == depth 0 { ^ ( box @ Expr { Num + 1 % seed 9 } ) } {}
    : *Expr left ( build - depth 1 + * seed 3 1 )
    : *Expr right ( build - depth 1 + seed 7 )
    ( box ? == depth 1 @ Expr { Div left right } @ Expr { Add left right } )
}

@ eval *Expr e → ?i {
    ?? . e 0 {
        Num n   → @ ?i { T n }
        Add l r → @ ?i { T + \ ( eval l ) \ ( eval r ) }
        Div l r → {
            : i dividend \ ( eval l )
            : i divisor \ ( eval r )
            ? == divisor 0 @ ?i { F 0 } @ ?i { T / dividend divisor }
        }
    }
}

@ release *Expr e → v {
    ?? . e 0 {
        Num     → {}
        Add l r → { ( release l ) ( release r ) }
        Div l r → { ( release l ) ( release r ) }
    }
    ( nurl_free e )
}

@ main → i {
    : ~ i total 0
    : ~ i round 0
    ~ < round 2000 {
        : *Expr tree ( build 12 round )
        = total + total ?? ( eval tree ) { T value → value  F → 0 }
        ( release tree )
        = round + round 1
    }
    ( nurl_print_int total )
    ^ 0
}
