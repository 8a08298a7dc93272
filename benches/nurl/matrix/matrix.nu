// Nested loops over slices: a sieve, and products of matrices.

: Matrix { [f cells  i size }

@ matrix i size → Matrix { @ Matrix { @ [f { ( nurl_zalloc * * size size Z f ) * size size } size } }
@ cell Matrix m i row i column → f { . . m cells + * row . m size column }

@ multiply Matrix a Matrix b Matrix product → v {
    : i size . a size
    : ~ i row 0
    ~ < row size {
        : ~ i column 0
        ~ < column size {
            : ~ f sum 0.0
            : ~ i k 0
            ~ < k size {
                = sum + sum * ( cell a row k ) ( cell b k column )
                = k + k 1
            }
            = . . product cells + * row size column sum
            = column + column 1
        }
        = row + row 1
    }
}

@ count_primes i limit → i {
    : [b composite @ [b { ( nurl_zalloc limit ) limit }
    ; { ( nurl_free . composite ptr ) }
    : ~ i count 0
    : ~ i n 2
    ~ < n limit {
        ? . composite n {} {
            = count + count 1
            : ~ i multiple * n n
            ~ < multiple limit { = . composite multiple T  = multiple + multiple n }
        }
        = n + n 1
    }
    count
}

@ main → i {
    : i size 300
    : Matrix a ( matrix size )
    : Matrix b ( matrix size )
    : Matrix c ( matrix size )
    : ~ i at 0
    ~ < at * size size {
        = . . a cells at / # f % at 7 900.0
        = . . b cells at # f % at 5
        = at + at 1
    }
    : ~ i round 0
    ~ < round 6 {
        ( multiply a b c )
        ( multiply a c b )
        = round + round 1
    }
    ( printf `%.4f %ld\n` ( cell b 17 23 ) ( count_primes 20000000 ) )
    ~ m [ Matrix | a b c ] { ( nurl_free . . m cells ptr ) }
    ^ 0
}
