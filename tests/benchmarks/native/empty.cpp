#include "empty.h"

treeorder_status empty_extend(treeorder_sentence, const uint64_t*, const void*, treeorder_phrase,
                              void*, float*) {
    return TREEORDER_OK;
}
