#pragma once

#include <vector>

#include "search/frontier.h"

namespace decoder {

// Moses' default way to fill a stack: every cell of every grid that could pass its threshold.
class StackSearch {
public:
    StackSearch(Frontier& frontier, Stack& stack, LmScorer& lm)
        : frontier_(frontier), stack_(stack), lm_(lm) {}

    void fill(std::vector<Grid>& grids, bool completes);

private:
    void add_all_cells(Grid& grid, bool completes);

    Frontier& frontier_;
    Stack& stack_;
    LmScorer& lm_;
    std::vector<uint64_t> keys_;
};

}  // namespace decoder
