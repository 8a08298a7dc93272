# Two programs in three languages. Try `make -j`, `make CC=tcc`, and `make` after an edit.
NIFC ?= nifc

all: primes report

# C that calls a NURL library, through the header that nifc writes for it.
primes: primes.o counting.o nifc/libnurl.a
primes.o: counting.nu.h

# A JAPL program. nifc.mk finds out by itself that it imports table.jpl.
report: report.o nifc/libjapl.a

clean:
	$(RM) -r primes report *.o counting.c counting.nu.h report.c nifc

.PHONY: all clean

include nifc/nifc.mk
nifc/nifc.mk:
	$(NIFC) runtime nifc
