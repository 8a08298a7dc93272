# JAPL calls SQLite through a binding in NURL. nifc.mk links the library that the binding names.
# Without make: nifc run stock.jpl
NIFC ?= nifc

stock: stock.o nifc/libjapl.a

clean:
	$(RM) -r stock stock.o stock.c nifc

.PHONY: clean

include nifc/nifc.mk
nifc/nifc.mk:
	$(NIFC) runtime nifc
