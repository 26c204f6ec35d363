/* Prints the count and the first name of the state variables in steel.dll. */
#include <stdio.h>
#include <windows.h>

int main(void) {
    HMODULE library = LoadLibraryA("steel.dll");
    const unsigned short *count = (const void *)GetProcAddress(library, "logplast_nInternalStateVariables");
    const char *const *names = (const void *)GetProcAddress(library, "logplast_InternalStateVariables");
    return !count || !names || printf("%d %s\n", *count, names[0]) < 0;
}
