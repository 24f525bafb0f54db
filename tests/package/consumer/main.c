#include <stdio.h>
#include <treeorder.h>

int main(void) {
    const char* const* types = NULL;
    size_t count = 0;
    if (treeorder_feature_types(&types, &count) != TREEORDER_OK) {
        return 1;
    }
    for (size_t i = 0; i < count; ++i) {
        puts(types[i]);
    }
    return 0;
}
