#include "search/distortion.h"

#include <algorithm>

namespace decoder {

Distortion::Distortion(const Source& source, const SearchOptions& options)
    : pays_early_(options.early_distortion_cost), nodes_(source.size() + 1) {
    if (!source.is_lattice) {
        return;
    }
    constexpr uint16_t no_path = INT16_MAX;
    edges_between_.assign(nodes_ * nodes_, no_path);
    for (size_t node = 0; node < nodes_; ++node) {
        edges_between_[node * nodes_ + node] = 0;
    }
    for (int from = source.size() - 1; from >= 0; --from) {
        uint16_t* row = &edges_between_[from * nodes_];
        for (const Source::Edge& edge : source.edges_from[from]) {
            const uint16_t* onward = &edges_between_[edge.to * nodes_];
            for (size_t to = edge.to; to < nodes_; ++to) {
                row[to] = std::min<uint16_t>(row[to], onward[to] + 1);
            }
        }
    }
}

}  // namespace decoder
