# Builds SPOOLES with threads. Run by scripts/calculix inside its source, where the system has no package of it.

CFLAGS = -O2 -w -std=gnu17 -fpermissive
OBJECTS = $(patsubst %.c,%.o,$(filter-out MPI/% LinSol/%,$(wildcard */src/*.c)))

# Its folders repeat the names of files, so members are appended and not replaced.
libspooles.a: $(OBJECTS)
	$(AR) qcs $@ $^
