#include "search/stack_search.h"

#include <algorithm>

#include "search/order_key.h"

namespace decoder {

void StackSearch::fill(std::vector<Grid>& grids, bool completes) {
    // The likeliest grids go first, so that the threshold is high when the others come.
    constexpr size_t pioneers = 64;
    if (grids.size() > pioneers) {
        keys_.clear();
        for (uint32_t i = 0; i < grids.size(); ++i) {
            keys_.push_back(order_key(grids[i].estimate, i));
        }
        keep_least(keys_, pioneers);
        std::sort(keys_.begin(), keys_.end());
        for (size_t i = 0; i < pioneers; ++i) {
            Grid& grid = grids[index_of(keys_[i])];
            add_all_cells(grid, completes);
            grid.hypothesis_count = 0;
        }
    }
    for (Grid& grid : grids) {
        add_all_cells(grid, completes);
    }
}

void StackSearch::add_all_cells(Grid& grid, bool completes) {
    const Menu& menu = *grid.menu;
    for (const Hypothesis& hypothesis : std::span(grid.hypotheses, grid.hypothesis_count)) {
        const float base = grid.base(hypothesis);
        const float outlook = base + grid.future;
        if (outlook + menu.best_hope < stack_.threshold()) {
            continue;
        }
        for (const Choice& choice : std::span(menu.choices, menu.size)) {
            if (outlook + choice.hope < stack_.threshold()) {
                break;
            }
            const LmScorer::Step lm = lm_.score(hypothesis.lm, choice.lm, completes);
            const float score = base + choice.fixed + lm.score;
            if (const float total = score + grid.future; total >= stack_.threshold()) {
                stack_.add({{choice.option, hypothesis.node, score},
                            total,
                            frontier_.next_context(grid),
                            lm.state});
            }
        }
    }
}

}  // namespace decoder
