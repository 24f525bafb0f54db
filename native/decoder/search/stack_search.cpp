// Moses' default search: every cell of every grid that could pass the stack's threshold.
#include <algorithm>

#include "search/order_key.h"
#include "search/search.h"

namespace decoder {

void Search::fill_exhaustively(std::vector<Grid>& grids) {
    // The likeliest grids go first, so that the threshold is high when the others come.
    constexpr size_t pioneers = 64;
    if (grids.size() > pioneers) {
        keys_.clear();
        for (uint32_t i = 0; i < grids.size(); ++i) {
            keys_.push_back(order_key(grids[i].estimate, i));
        }
        std::partial_sort(keys_.begin(), keys_.begin() + pioneers, keys_.end());
        for (size_t i = 0; i < pioneers; ++i) {
            Grid& grid = grids[index_of(keys_[i])];
            add_all_cells(grid);
            grid.hypothesis_count = 0;
        }
    }
    for (Grid& grid : grids) {
        add_all_cells(grid);
    }
}

void Search::add_all_cells(Grid& grid) {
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
            const LmScorer::Step lm = lm_.score(hypothesis.lm_state, *choice.target, completes_);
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
