# Rules for GNU make that compile NURL, JAPL and NIF files like C files.
#
#     hello: hello.o nifc/libjapl.a      # from hello.jpl; NURL needs nifc/libnurl.a
#
#     include nifc/nifc.mk
#     nifc/nifc.mk:
#     	nifc runtime nifc
#
# A program is translated again when it, one of its imports or nifc changes, and objects are
# compiled again when CC, CPPFLAGS or CFLAGS do. NIFCFLAGS goes to `nifc translate`. C code that
# calls a NURL library `a.nu` includes `a.nu.h`.

NIFC ?= nifc
CFLAGS ?= -O2

nifc_goal := $(.DEFAULT_GOAL)
NIFC_DIR := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))

# Another nifc rewrites this folder, and make then reads it again.
include $(NIFC_DIR)/version.mk
$(NIFC_DIR)/version.mk: nifc-always
	@$(NIFC) runtime $(NIFC_DIR)

nifc_quote = '$(subst ','\'',$1)'
nifc_headers := $(wildcard $(NIFC_DIR)/*.h $(NIFC_DIR)/*/*.h)

# nifc probes the compiler, and adds to the user's flags what `nifc build` would.
nifc_flags = $(or $(shell $(NIFC) flags --cc $(call nifc_quote,env $(CC)) $1 \
	-- -I$(NIFC_DIR) $(CPPFLAGS) $(CFLAGS) $2),$(error nifc cannot use the C compiler $(CC)))
nifc_compile = $(CC) $(call nifc_flags)

# The file that holds something about the source or the object $1.
nifc_note = $(NIFC_DIR)/$(subst /,+,$1)
nifc_translate = $(NIFC) translate --runtime extern $(NIFCFLAGS)
nifc_notes = --depfile $(call nifc_note,$<).d --libraries $(call nifc_note,$*.o).libraries

# The libraries that the programs among a rule's objects name are only known once those are made,
# so LDLIBS has to be a variable that is expanded late.
nifc_library_notes = $(foreach object,$^,$(call nifc_note,$(object)).libraries)
nifc_libraries = $(if $^,$(shell cat $(nifc_library_notes) 2>/dev/null))
ifeq ($(flavor LDLIBS),simple)
nifc_user_libraries := $(LDLIBS)
override LDLIBS = $(nifc_user_libraries)
endif
override LDLIBS += $(call nifc_flags,--link $(nifc_libraries),$(LDFLAGS))

# All C that nifc writes names this header, and C that a person wrote does not.
nifc_spare_c = if test -s $*.c && ! grep -qi 'nifc_program[._]h' $*.c; then \
	echo "$*.c was not written by nifc, so $< is not translated over it: rename one of them" >&2; \
	exit 1; fi

nifc_translator := $(NIFC_DIR)/translate.command $(NIFC_DIR)/version.mk

%.c %.nu.h: %.nu $(nifc_translator)
	@$(nifc_spare_c)
	$(nifc_translate) $(nifc_notes) $< -o $*.c --header $*.nu.h

%.c: %.jpl $(nifc_translator)
	@$(nifc_spare_c)
	$(nifc_translate) $(nifc_notes) $< -o $@

%.c: %.nif $(nifc_translator)
	@$(nifc_spare_c)
	$(nifc_translate) $(nifc_notes) $< -o $@

# Without make's own rules from C, a program is always linked from objects that these rules made.
%: %.c
%.o: %.c

%.o: %.c $(NIFC_DIR)/compile.command $(NIFC_DIR)/version.mk $(nifc_headers)
	$(nifc_compile) -c $< -o $@

# JAPL's library holds NURL's too, since a JAPL program may import NURL files.
nifc_objects_without = $(patsubst %.c,$(NIFC_DIR)/%.o,$(filter-out $1,$(nifc_sources)))
$(NIFC_DIR)/libnurl.a: $(call nifc_objects_without,japl/% bridge/%)
$(NIFC_DIR)/libjapl.a: $(call nifc_objects_without)
$(NIFC_DIR)/libnurl.a $(NIFC_DIR)/libjapl.a:
	$(RM) $@
	$(AR) rcs $@ $^

# Each of these files holds a command, and is only written when that changes.
$(NIFC_DIR)/translate.command $(NIFC_DIR)/compile.command: $(NIFC_DIR)/%.command: nifc-always
	@command=$(call nifc_quote,$(nifc_$*)); \
	printf '%s\n' "$$command" | cmp -s - $@ || printf '%s\n' "$$command" > $@

.PHONY: nifc-always
.PRECIOUS: %.c %.nu.h

-include $(wildcard $(NIFC_DIR)/*.d)

.DEFAULT_GOAL := $(nifc_goal)
