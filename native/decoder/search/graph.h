#pragma once

#include <vector>

#include "options/option_table.h"

namespace decoder {

// The hypotheses that survived, with the steps that lead to them. Node 0 is the empty hypothesis,
// and the last node joins all complete ones.
struct Graph {
    struct Arc {
        const Option* option;  // null into the last node
        uint32_t from;
        float score;  // of the best derivation that ends with this arc
    };
    // Its best arc comes first; the others are kept only for n-best lists.
    struct Node {
        uint32_t first_arc;
        uint32_t arc_count;
    };

    float score(uint32_t node) const { return arcs[nodes[node].first_arc].score; }

    std::vector<Node> nodes;
    std::vector<Arc> arcs;
};

// A translation as its steps, in target order.
struct Derivation {
    std::vector<const Option*> steps;
    float score = 0;
};

}  // namespace decoder
