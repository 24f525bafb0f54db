#pragma once

#include <cstdlib>
#include <vector>

#include "config/options.h"
#include "input/source.h"

namespace decoder {

// Jumps through one input: in words, or in the fewest edges of a lattice.
class Distortion {
public:
    Distortion(const Source& source, const SearchOptions& options);

    // Between two nodes, in either order. Node i lies before position i.
    int distance(int a, int b) const {
        return edges_between_.empty() ? std::abs(a - b)
                                      : edges_between_[std::min(a, b) * nodes_ + std::max(a, b)];
    }

    // The value of the feature for a step. Before the first, previous_end is -1.
    int value(int previous_end, Span next, int first_gap) const {
        if (!pays_early_) {
            return -distance(previous_end + 1, next.start);
        }
        // Moore and Quirk (2007): each word left behind also pays for the way back.
        if (next.start == first_gap) {
            return 0;
        }
        const int frontier = std::max(first_gap, previous_end + 1);
        return -2 * (next.length() + std::max(0, next.start - frontier));
    }

private:
    bool pays_early_;
    size_t nodes_;
    std::vector<uint16_t> edges_between_;
};

}  // namespace decoder
