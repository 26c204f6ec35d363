# Builds CalculiX with library loading on. Run by scripts/calculix inside CalculiX's src folder.

include Makefile.inc

CC = cc
FC = gfortran
SPOOLES_INCLUDE ?= $(firstword $(wildcard ../../spooles) /usr/include/spooles)
CFLAGS = -O2 -w -std=gnu17 -fpermissive -I$(SPOOLES_INCLUDE) -DARCH=Linux -DSPOOLES -DARPACK -DMATRIXSTORAGE \
         -DUSE_MT=1 -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT
# CalculiX indexes some arrays past their stated ends, and -O3 cuts such loops short: its contact is then wrong.
# -frecursive keeps large local arrays on each thread's own stack.
FFLAGS = -O2 -w -cpp -fallow-argument-mismatch -frecursive
# cargo builds it from calculix/solver.
SOLVER ?= ../../solver/release/liblogplast_solver.a
LIBS = $(SOLVER) ccx.a -L$(SPOOLES_INCLUDE) -lspooles -larpack -llapack -lblas -lpthread -ldl -lm -fopenmp

# A release has ccx_2.23.c and a checkout CalculiX.c, each beside a second main program named *step.c.
MAIN = $(patsubst %.c,%.o,$(filter-out %step.c,$(wildcard ccx_[0-9]*.c CalculiX.c)))
OBJECTS = $(SCCXF:.f=.o) $(SCCXC:.c=.o) $(OURS) $(patsubst %.c,%.o,$(wildcard logplast_*.c))
OURS = $(patsubst %.f90,%.o,$(wildcard logplast_*.f90))

all: ccx libincplas.so

$(OURS): %.o: %.f90
	$(FC) -O3 -frecursive -c $<
logplast_choice.o logplast_deletion.o: logplast_library.o
logplast_cards.o: logplast_deletion.o
logplast_steps.o: logplast_cards.o logplast_choice.o logplast_lengths.o logplast_records.o logplast_release.o
logplast_points.o: logplast_steps.o
$(patsubst %.f,%.o,$(shell grep -l 'use logplast_' *.f)): $(OURS)

# ccx finds libLOGPLAST.so beside it or in its installed tree; LD_LIBRARY_PATH still comes first.
RUN_PATH = $$ORIGIN:$$ORIGIN/../lib:$$ORIGIN/../lib64:$$ORIGIN/../lib/$(shell $(CC) -print-multiarch)
ccx: $(MAIN) ccx.a $(SOLVER)
	$(FC) -o $@ $(MAIN) ccx.a $(LIBS) -Wl,--gc-sections,--enable-new-dtags,-rpath,'$(RUN_PATH)'

ccx.a: $(OBJECTS)
	$(AR) rcs $@ $^

# The built-in von Mises routine alone: the unit of the speed benchmark.
libincplas.so: incplas.f ident.f uhardening.f creep.f
	$(FC) -O2 -w -fallow-argument-mismatch -fPIC -shared -Wl,-Bsymbolic -o $@ $^

# A ccx with logplast linked in: make ccx-static STAND_IN=umat_user.f LOGPLAST=liblogplast.a OUTPUT=ccx
ccx-static:
	$(FC) -o $(OUTPUT) $(STAND_IN) $(MAIN) ccx.a $(LOGPLAST) $(LIBS)

.PHONY: all ccx-static
