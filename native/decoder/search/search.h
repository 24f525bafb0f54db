#pragma once

#include <vector>

#include "search/frontier.h"
#include "search/lm_scorer.h"

namespace decoder {

// Beam search with one stack for each count of translated positions. For one thread.
class Search {
public:
    Search(const System& system, LmScorer& lm);

    // The graph lasts until the next run.
    const Graph& run(const Task& task);

private:
    struct Cell {
        uint32_t grid;
        uint32_t row;
        uint32_t column;
        float score;
        uint32_t lm_state;
    };

    bool try_with_limit(const Task& task, int distortion_limit);
    void join_complete_hypotheses();

    void fill_exhaustively(std::vector<Grid>& grids);
    void add_all_cells(Grid& grid);

    void fill_by_cube_pruning(std::vector<Grid>& grids);
    uint64_t score_cell(const Grid& grid, Cell cell);

    const SearchOptions& options_;
    bool keeps_arcs_;
    LmScorer& lm_;
    Frontier frontier_;
    Stack stack_;
    Graph graph_;
    bool completes_ = false;  // whether the open stack is the last

    std::vector<uint64_t> keys_;
    std::vector<Cell> cells_;
};

}  // namespace decoder
