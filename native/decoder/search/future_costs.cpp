#include "search/future_costs.h"

#include <algorithm>

namespace decoder {
namespace {

// Each gap needs a jump to be reached. But a phrase that is reached so is seldom a usual one, and
// the estimate serves best at about half of the usual price.
constexpr float jump_share = 0.5F;

float score_of(const TurnScores& scores, Orientation orientation) {
    return scores.of({orientation, orientation});
}

float best_jump(const TurnScores& scores) {
    return std::max(score_of(scores, far_left), score_of(scores, far_right));
}

float best_turn(const TurnScores& scores) {
    return std::max({score_of(scores, monotone), score_of(scores, swapped), best_jump(scores)});
}

float best_with_turns(std::span<const Option> options) {
    float best = impossible;
    for (const Option& option : options) {
        const Target& target = *option.target;
        best = std::max(best,
                        option.estimate() + best_turn(target.backward) + best_turn(target.forward));
    }
    return best;
}

// What the lexicalized reordering models take for a jump, beside their best turn: the mean over the
// bundles' best options. So it follows the system's own weights.
float usual_jump(const OptionTable& options) {
    float sum = 0;
    for (const Bundle& bundle : options.bundles()) {
        const Target& target = *options.options(bundle)[0].target;
        sum += best_jump(target.backward) - best_turn(target.backward);
        sum += best_jump(target.forward) - best_turn(target.forward);
    }
    return sum / static_cast<float>(options.bundles().size());
}

}  // namespace

void FutureCosts::estimate(const Task& task, bool counts_reordering) {
    const int size = task.source.size();
    stride_ = size + 1;
    costs_.assign(static_cast<size_t>(stride_) * stride_, impossible);
    for (int start = 0; start <= size; ++start) {
        costs_[start * stride_ + start] = 0;
    }
    const std::span<const Bundle> bundles = task.options.bundles();
    for (auto bundle = bundles.rbegin(); bundle != bundles.rend(); ++bundle) {
        const std::span<const Option> options = task.options.options(*bundle);
        const float best = counts_reordering ? best_with_turns(options) : options[0].estimate();
        float* row = &costs_[bundle->span.start * stride_];
        for (int limit = bundle->span.end + 1; limit <= size; ++limit) {
            row[limit] = std::max(row[limit], best + of(bundle->span.end + 1, limit));
        }
    }
    if (counts_reordering) {
        charge_jumps(jump_share * usual_jump(task.options));
    }
}

void FutureCosts::charge_jumps(float jump) {
    for (int start = 0; start < stride_; ++start) {
        for (int limit = start + 1; limit < stride_; ++limit) {
            costs_[start * stride_ + limit] += jump;
        }
    }
}

}  // namespace decoder
