#include <cstdio>

#include "mine.h"

int main()
{
    int trees = 0;
    sg_family *family = sg_open(sg_scheme_my_trees());
    auto count = [](const sg_tree *, void *total) {
        ++*static_cast<int *>(total);
        return 0;
    };
    sg_status status = sg_enumerate(family, 8, nullptr, nullptr, count, &trees);
    sg_close(family);
    std::printf("%d\n", trees);
    return status;
}
