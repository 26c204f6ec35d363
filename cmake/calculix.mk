# Builds CalculiX with library loading on. Run by scripts/calculix inside CalculiX's src folder.

include Makefile.inc

CC = cc
FC = gfortran
SPOOLES_INCLUDE ?= /usr/include/spooles
CFLAGS = -O2 -w -std=gnu17 -fpermissive -I$(SPOOLES_INCLUDE) -DARCH=Linux -DSPOOLES -DARPACK -DMATRIXSTORAGE \
         -DUSE_MT=1 -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT
# -frecursive keeps the enlarged array of constants on each thread's own stack.
FFLAGS = -O2 -w -cpp -fallow-argument-mismatch -frecursive
LIBS = -lspooles -larpack -llapack -lblas -lpthread -ldl -lm -fopenmp

MAIN = $(patsubst %.c,%.o,$(wildcard ccx_*.c))
OBJECTS = $(SCCXF:.f=.o) $(SCCXC:.c=.o)

all: ccx libincplas.so

# The run path lets ccx find a libLOGPLAST.so beside it; LD_LIBRARY_PATH still comes first.
ccx: $(MAIN) ccx.a
	$(FC) -o $@ $^ $(LIBS) -Wl,--enable-new-dtags,-rpath,'$$ORIGIN'

ccx.a: $(OBJECTS)
	$(AR) rcs $@ $^

# The built-in von Mises routine alone: the unit of the speed benchmark.
libincplas.so: incplas.f ident.f uhardening.f creep.f
	$(FC) -O2 -w -fallow-argument-mismatch -fPIC -shared -Wl,-Bsymbolic -o $@ $^

# A ccx with logplast linked in: make ccx-static STAND_IN=umat_user.f LOGPLAST=liblogplast.a OUTPUT=ccx
ccx-static:
	$(FC) -o $(OUTPUT) $(STAND_IN) $(MAIN) ccx.a $(LOGPLAST) $(LIBS)

.PHONY: all ccx-static
