@ main → v { ( nurl_print `open ) } // error: this string is never closed
