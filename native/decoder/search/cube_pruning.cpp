#include "search/cube_pruning.h"

#include <algorithm>

namespace decoder {

void CubePruning::fill(std::vector<Grid>& grids, bool completes) {
    completes_ = completes;
    cells_.clear();
    scored_.clear();
    score_corners(grids);
    for (size_t pops = 0; pops < pop_limit_ && !queue_.empty(); ++pops) {
        Cell cell = cells_[index_of(queue_.pop())];
        Grid& grid = *cell.grid;
        if (const float total = cell.score + grid.future; total >= stack_.threshold()) {
            const Graph::Arc arc{grid.menu->choices[cell.column].option,
                                 grid.hypotheses[cell.row].node, cell.score};
            stack_.add({arc, total, frontier_.next_context(grid), cell.lm_state});
        }
        if (cell.rows == none) {
            cell.rows = scored_.size();
            scored_.push_back(1);
            scored_.insert(scored_.end(), grid.hypothesis_count - 1, 0);
        }
        widen(cell, cell.row, std::min(cell.column + 2, grid.menu->size));
        if (cell.row + 1 < grid.hypothesis_count) {
            widen(cell, cell.row + 1, cell.column + 1);
        }
    }
}

// There are far more grids than pops, and those with a poor estimate almost never get one.
void CubePruning::score_corners(std::vector<Grid>& grids) {
    keys_.clear();
    for (uint32_t i = 0; i < grids.size(); ++i) {
        keys_.push_back(order_key(grids[i].estimate, i));
    }
    keep_least(keys_, pop_limit_ + pop_limit_ / 2);
    for (uint64_t& key : keys_) {
        key = score({&grids[index_of(key)], 0, 0, none});
    }
    queue_.assign(keys_);
}

// Queues the cells of a row that lie before a column and are not scored yet.
void CubePruning::widen(const Cell& popped, uint32_t row, uint32_t limit) {
    for (uint32_t& column = scored_[popped.rows + row]; column < limit; ++column) {
        queue_.push(score({popped.grid, row, column, popped.rows}));
    }
}

uint64_t CubePruning::score(Cell cell) {
    const Grid& grid = *cell.grid;
    const Hypothesis& hypothesis = grid.hypotheses[cell.row];
    const Choice& choice = grid.menu->choices[cell.column];
    const LmScorer::Step lm = lm_.score(hypothesis.lm, choice.lm, completes_);
    cell.score = grid.base(hypothesis) + choice.fixed + lm.score;
    cell.lm_state = lm.state;
    cells_.push_back(cell);
    return order_key(cell.score + grid.future, cells_.size() - 1);
}

}  // namespace decoder
