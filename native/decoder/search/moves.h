#pragma once

#include <optional>
#include <span>
#include <vector>

#include "search/future_costs.h"
#include "search/walls.h"

namespace decoder {

// How far a hypothesis may move: as the model guides it, or else up to a limit.
struct Reach {
    bool is_guided;
    int distortion_limit;  // negative for none
};

// Whether a feature of the input's can guide its search.
bool has_guide(const Task& task);

// Lists the bundles that a hypothesis may take next.
class Moves {
public:
    struct Move {
        uint32_t bundle;
        float future;  // of what is left afterwards
    };
    struct Origin {
        Coverage coverage;
        int first_gap;
        int last_end;
        const void* syntax;
        float standing;  // that of a Hypothesis
    };

    explicit Moves(const System& system);

    void start(const Task& task, Reach reach);
    bool is_guided() const { return is_guided_; }

    // They last until the next call.
    std::span<const Move> from(const Origin& origin);

private:
    // A stretch of uncovered words, and the future cost of all the others.
    struct Gap {
        int start;
        int limit;
        float elsewhere;
    };

    void ask_guide(const Origin& origin);
    void add_within_limit(const Origin& origin, const Gap& gap);
    void add_guided(const Origin& origin, const Gap& gap);
    void add_starting_at(const Origin& origin, const Gap& gap, int start, int least_end);

    // For each word of the way back to the first gap, where the search has not paid for that yet.
    float return_weight_ = 0;

    const Task* task_ = nullptr;
    FutureCosts futures_;
    std::optional<Walls> walls_;
    bool is_guided_ = false;
    int distortion_limit_ = 0;

    std::vector<uint64_t> allowed_;
    std::vector<uint64_t> wanted_;
    std::vector<Move> moves_;
};

}  // namespace decoder
