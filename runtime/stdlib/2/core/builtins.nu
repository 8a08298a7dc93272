// What every program of edition 2 can call without an import, besides the runtime's functions.

& `c` @ atoll s text → i
& `c` @ atof s text → f
& `c` @ strlen s text → i
& `c` @ strnlen s text i most → i
& `c` @ strcmp s first s second → i32
& `c` @ strncmp s first s second i most → i32
& `c` @ strstr s text s needle → s
& `c` @ strdup s text → s
& `c` @ getenv s name → s
& `c` @ access s path i32 mode → i32

unsafe & `c` @ memcmp s first s second i size → i32
unsafe & `c` @ memcpy s to s from i size → s

// A `FILE *` is an `s`.
unsafe & `c` @ fopen s path s mode → s
unsafe & `c` @ fclose s file → i32
unsafe & `c` @ fputs s text s file → i32
unsafe & `c` @ fputc i32 byte s file → i32
unsafe & `c` @ fwrite s bytes i size i count s file → i
unsafe & `c` @ fread s bytes i size i count s file → i
unsafe & `c` @ feof s file → i32
unsafe & `c` @ fseek s file i offset i32 whence → i32
unsafe & `c` @ ftell s file → i
