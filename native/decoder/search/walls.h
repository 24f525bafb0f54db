#pragma once

#include <vector>

#include "search/coverage.h"

namespace decoder {

// The walls and zones of one input.
class Walls {
public:
    Walls(const Source& source, int distortion_limit);

    bool exist() const { return exist_; }
    bool allow(Coverage coverage, int first_gap, Span next) const;

private:
    struct Zone {
        Span span;
        std::vector<int> walls;  // those for which it is the innermost zone
    };

    bool zone_allows(const Zone& zone, Coverage coverage, int first_gap, Span next) const;

    bool exist_;
    int distortion_limit_;
    std::vector<int> next_wall_;  // at or after each position, outside all zones
    std::vector<Zone> zones_;
};

}  // namespace decoder
