// Clocks, and the Gregorian calendar in UTC, with no leap seconds.

$ `stdlib/core/string.nu`

// Since the Unix epoch.
@ now_ms → i { ( nurl_now_ms ) }
@ now_seconds → i { ( nurl_now_seconds ) }

// From an arbitrary start. It never goes back.
@ monotonic_ns → i { ( nurl_monotonic_ns ) }
@ elapsed_ms_since i start_ns → i { / - ( monotonic_ns ) start_ns 1000000 }

@ sleep_ms i duration → v { ( nurl_sleep_ms duration ) }

// ── The calendar ──

// `month` and `day` count from 1, and `wday` from Sunday as 0.
: Time { i year  i month  i day  i hour  i min  i sec  i ns  i wday }

: i __DAY 86400
: i __DAYS_IN_400_YEARS 146097

// These two round down, and `divisor` is positive.
@ __quotient i number i divisor → i { - / number divisor ? < % number divisor 0 1 0 }
@ __modulo i number i divisor → i { % + % number divisor divisor divisor }

@ is_leap_year i year → b { == % year ? == % year 100 0 400 4 0 }

@ days_in_month i year i month → i {
    ?? month { 2 → ? ( is_leap_year year ) 29 28  4 → 30  6 → 30  9 → 30  11 → 30  _ → 31 }
}

// The days from the start of 1970 to the start of `year`. There were 477 leap years before 1970.
@ __days_before_year i year → i {
    : i last - year 1
    : i leap_years + - ( __quotient last 4 ) ( __quotient last 100 ) ( __quotient last 400 )
    + * 365 - year 1970 - leap_years 477
}

// The day of the year, from 1.
@ time_yday Time time → i {
    : ~ i days . time day
    : ~ i month 1
    ~ && < month . time month <= month 12 {
        = days + days ( days_in_month . time year month )
        = month + month 1
    }
    days
}

@ time_from_unix i seconds → Time {
    : i days ( __quotient seconds __DAY )
    // The mean length of a year gives one that is at most two too late.
    : ~ i year + 1971 ( __quotient * days 400 __DAYS_IN_400_YEARS )
    ~ > ( __days_before_year year ) days { = year - year 1 }
    : ~ i day + - days ( __days_before_year year ) 1
    : ~ i month 1
    ~ > day ( days_in_month year month ) {
        = day - day ( days_in_month year month )
        = month + month 1
    }
    : i clock ( __modulo seconds __DAY )
    @ Time { year month day / clock 3600 % / clock 60 60 % clock 60 0 ( __modulo + days 4 7 ) }
}

@ time_to_unix Time time → i {
    : i days + ( __days_before_year . time year ) - ( time_yday time ) 1
    + * days __DAY + * + * . time hour 60 . time min 60 . time sec
}

@ time_now → Time { ( time_from_unix ( now_seconds ) ) }

// The Unix time, or `BadFormat` if there is no such moment.
@ time_make i year i month i day i hour i minute i second → !i ParseErr {
    : b is_date && ( __is_within month 1 12 ) ( __is_within day 1 ( days_in_month year month ) )
    : b is_clock && && ( __is_within hour 0 23 ) ( __is_within minute 0 59 )
                       ( __is_within second 0 59 )
    ? ! && is_date is_clock { ^ @ !i ParseErr { F BadFormat } } {}
    @ !i ParseErr { T ( time_to_unix @ Time { year month day hour minute second 0 0 } ) }
}

@ __is_within i number i least i most → b { && >= number least <= number most }

@ time_add_seconds Time time i count → Time { ( time_from_unix + ( time_to_unix time ) count ) }
@ time_add_days Time time i count → Time { ( time_add_seconds time * count __DAY ) }

@ time_diff_seconds Time later Time earlier → i {
    - ( time_to_unix later ) ( time_to_unix earlier )
}

@ time_before Time left Time right → b { < ( time_to_unix left ) ( time_to_unix right ) }
@ time_after Time left Time right → b { ( time_before right left ) }
@ time_eq Time left Time right → b { == ( time_cmp left right ) 0 }

@ time_cmp Time left Time right → i {
    ? ( time_before left right ) -1 ? ( time_after left right ) 1 0
}

// ── Writing ──

@ time_format_iso Time time → String { ( time_format time `%FT%TZ` ) }
@ time_format_http Time time → String { ( time_format time `%a, %d %b %Y %T GMT` ) }

// As C's `strftime` in English, with `%` and one of `YyCmdejwuaAbhBHkIlpPMSFDTRnt%`. Any other
// directive stays as it is.
@ time_format Time time s format → String {
    : ( Slice u ) bytes ( slice_of_str format )
    : String text ( string_new )
    : ~ i index 0
    ~ < index . bytes len {
        ? && == ( slice_byte bytes index ) 37 < + index 1 . bytes len {
            = index + index 1
            ( string_append text ( __directive time ( slice_byte bytes index ) ) )
        } ( string_push_char text ( slice_byte bytes index ) )
        = index + index 1
    }
    text
}

@ __directive Time time i letter → String {
    : s days `Sunday Monday Tuesday Wednesday Thursday Friday Saturday`
    : s months
        `January February March April May June July August September October November December`
    : i dial + % + . time hour 11 12 1
    ?? letter {
        89 → ( __padded . time year 4 `0` )                                 // Y
        121 → ( __padded ( __modulo . time year 100 ) 2 `0` )               // y
        67 → ( __padded ( __quotient . time year 100 ) 2 `0` )              // C
        109 → ( __padded . time month 2 `0` )                               // m
        100 → ( __padded . time day 2 `0` )                                 // d
        101 → ( __padded . time day 2 ` ` )                                 // e
        106 → ( __padded ( time_yday time ) 3 `0` )                         // j
        119 → ( __padded . time wday 1 `0` )                                // w
        117 → ( __padded + % + . time wday 6 7 1 1 `0` )                    // u
        65 → ( __nth_word days . time wday )                                // A
        97 → ( string_substr ( __directive time 65 ) 0 3 )                  // a
        66 → ( __nth_word months - . time month 1 )                         // B
        98 → ( string_substr ( __directive time 66 ) 0 3 )                  // b
        104 → ( time_format time `%b` )                                     // h
        72 → ( __padded . time hour 2 `0` )                                 // H
        107 → ( __padded . time hour 2 ` ` )                                // k
        73 → ( __padded dial 2 `0` )                                        // I
        108 → ( __padded dial 2 ` ` )                                       // l
        112 → ( string_from ? < . time hour 12 `AM` `PM` )                  // p
        80 → ( string_from ? < . time hour 12 `am` `pm` )                   // P
        77 → ( __padded . time min 2 `0` )                                  // M
        83 → ( __padded . time sec 2 `0` )                                  // S
        70 → ( time_format time `%Y-%m-%d` )                                // F
        68 → ( time_format time `%m/%d/%y` )                                // D
        84 → ( time_format time `%H:%M:%S` )                                // T
        82 → ( time_format time `%H:%M` )                                   // R
        110 → ( string_from `\n` )                                          // n
        116 → ( string_from `\t` )                                          // t
        _ → {
            : String unchanged ( string_from `%` )
            ? != letter 37 ( string_push_char unchanged letter ) {}
            unchanged
        }
    }
}

@ __padded i number i width s filler → String {
    : s digits ( nurl_str_int number )
    : i missing ? < number 0 0 - width ( __text_length digits )
    : String text ( string_repeat ( string_from filler ) missing )
    ( string_push_str text digits )
    text
}

@ __nth_word s words i index → String {
    ?? ( vec_remove [String] ( string_split ( string_from words ) ` ` ) index ) {
        T word → word
        F → ( string_from `???` )
    }
}

// ── Reading ──

// The Unix time of `2024-02-29T12:34:56`, after which may come a fraction, which is ignored, and
// `Z` or an offset such as `+05:30`. A text that is too short for the first part is `Empty`.
@ time_parse_iso s source → !i ParseErr {
    : String text ( string_to_upper ( string_from source ) )
    ? < ( string_len text ) 19 { ^ @ !i ParseErr { F Empty } } {}
    ? ! ( __has_shape text 0 `0000-00-00T00:00:00` ) { ^ @ !i ParseErr { F BadFormat } } {}
    // A leap second counts as the first of the next minute.
    : i leap ? == ( __two_digits text 17 ) 60 1 0
    : i local \ ( time_make
        + * 100 ( __two_digits text 0 ) ( __two_digits text 2 )
        ( __two_digits text 5 ) ( __two_digits text 8 )
        ( __two_digits text 11 ) ( __two_digits text 14 ) - ( __two_digits text 17 ) leap )
    : ~ i end 19
    ? ( __has_shape text end `.` ) {
        = end + end 1
        ~ ( __has_shape text end `0` ) { = end + end 1 }
    } {}
    : i offset \ ( __parse_offset ( string_substr text end ( string_len text ) ) )
    @ !i ParseErr { T - + local leap offset }
}

// The seconds east of UTC.
@ __parse_offset String zone → !i ParseErr {
    : i sign ? ( __has_shape zone 0 `+` ) 1 ? ( __has_shape zone 0 `-` ) -1 0
    : i length ? ( string_is_empty zone ) 0
               ? ( __has_shape zone 0 `Z` ) 1
               ? == sign 0 -1
               ? ( __has_shape zone 1 `00:00` ) 6
               ? ( __has_shape zone 1 `0000` ) 5
               -1
    ? < length 0 { ^ @ !i ParseErr { F BadFormat } } {}
    ? < length ( string_len zone ) { ^ @ !i ParseErr { F TrailingGarbage } } {}
    @ !i ParseErr { T * * sign 60 + * 60 ( __two_digits zone 1 ) ( __two_digits zone - length 2 ) }
}

// Whether `text` goes on from `start` as `shape` does, in which `0` stands for any digit.
@ __has_shape String text i start s shape → b {
    : ( Slice u ) wanted ( slice_of_str shape )
    : ~ i index 0
    ~ < index . wanted len {
        : i char ( string_get text + start index )
        ? != ? ( is_digit char ) 48 char ( slice_byte wanted index ) { ^ F } {}
        = index + index 1
    }
    T
}

@ __two_digits String text i start → i {
    + * 10 - ( string_get text start ) 48 - ( string_get text + start 1 ) 48
}
