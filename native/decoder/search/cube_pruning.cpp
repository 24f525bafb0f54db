// Cube pruning (Huang and Chiang, 2007): cells are taken best first, from the corners of the grids.
#include <algorithm>
#include <functional>

#include "search/order_key.h"
#include "search/search.h"

namespace decoder {
namespace {

void keep_least(std::vector<uint64_t>& keys, size_t count) {
    if (keys.size() > count) {
        std::nth_element(keys.begin(), keys.begin() + static_cast<ptrdiff_t>(count), keys.end());
        keys.resize(count);
    }
}

}  // namespace

void Search::fill_by_cube_pruning(std::vector<Grid>& grids) {
    keys_.clear();
    cells_.clear();
    for (uint32_t i = 0; i < grids.size(); ++i) {
        keys_.push_back(order_key(grids[i].estimate, i));
    }
    keep_least(keys_, 2 * options_.pop_limit);
    for (uint64_t& key : keys_) {
        key = score_cell(grids[index_of(key)], {index_of(key), 0, 0, 0, 0});
    }
    std::make_heap(keys_.begin(), keys_.end(), std::greater());
    const auto push = [&](const Grid& grid, Cell cell) {
        keys_.push_back(score_cell(grid, cell));
        std::push_heap(keys_.begin(), keys_.end(), std::greater());
    };
    for (size_t pops = 0; pops < options_.pop_limit && !keys_.empty(); ++pops) {
        std::pop_heap(keys_.begin(), keys_.end(), std::greater());
        const Cell cell = cells_[index_of(keys_.back())];
        keys_.pop_back();
        Grid& grid = grids[cell.grid];
        if (const float total = cell.score + grid.future; total >= stack_.threshold()) {
            stack_.add({{grid.menu->choices[cell.column].option, grid.hypotheses[cell.row].node,
                         cell.score},
                        total,
                        frontier_.next_context(grid),
                        cell.lm_state});
        }
        // Only the first column leads down, so that each cell is reached once.
        if (cell.column + 1 < grid.menu->size) {
            push(grid, {cell.grid, cell.row, cell.column + 1, 0, 0});
        }
        if (cell.column == 0 && cell.row + 1 < grid.hypothesis_count) {
            push(grid, {cell.grid, cell.row + 1, 0, 0, 0});
        }
    }
}

uint64_t Search::score_cell(const Grid& grid, Cell cell) {
    const Hypothesis& hypothesis = grid.hypotheses[cell.row];
    const Choice& choice = grid.menu->choices[cell.column];
    const LmScorer::Step lm = lm_.score(hypothesis.lm_state, *choice.target, completes_);
    cell.score = grid.base(hypothesis) + choice.fixed + lm.score;
    cell.lm_state = lm.state;
    cells_.push_back(cell);
    return order_key(cell.score + grid.future, cells_.size() - 1);
}

}  // namespace decoder
