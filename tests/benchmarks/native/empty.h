#pragma once

#include "treeorder.h"

// treeorder_extend's signature with no body, in a shared library of its own.
extern "C" treeorder_status empty_extend(treeorder_sentence sentence, const uint64_t* coverage,
                                         const void* state, treeorder_phrase phrase,
                                         void* next_state, float* scores);
