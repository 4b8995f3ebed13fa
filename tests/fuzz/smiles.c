#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const schemes[] = {"alkane", "cactus", "distance-hereditary", NULL};
    fuzz_objects(data, size, schemes, SG_SMILES, SG_EDGES);
    return 0;
}
