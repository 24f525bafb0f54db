#include "search/menus.h"

#include <algorithm>

namespace decoder {

void Menus::reset(const OptionTable& options, bool by_ceiling) {
    options_ = &options;
    by_ceiling_ = by_ceiling;
    menus_.assign(options.bundles().size() * Turn::count, {});
    made_ = 0;
}

Menu Menus::make(const Bundle& bundle, Turn turn) {
    std::vector<Choice>& choices =
        made_ < choices_.size() ? choices_[made_] : choices_.emplace_back();
    ++made_;
    choices.clear();
    float best_estimate = impossible;
    for (const Option& option : options_->options(bundle)) {
        const Target& target = *option.target;
        const float fixed = option.fixed + target.backward.of(turn);
        const float estimate = fixed + target.lm_estimate;
        choices.push_back({&option, LmPhrase::of(target), fixed,
                           by_ceiling_ ? fixed + target.lm_ceiling : estimate});
        best_estimate = std::max(best_estimate, estimate);
    }
    std::sort(choices.begin(), choices.end(), [](const Choice& a, const Choice& b) {
        return a.hope != b.hope ? a.hope > b.hope : a.option < b.option;
    });
    return {choices.data(), static_cast<uint32_t>(choices.size()), choices[0].hope, best_estimate};
}

}  // namespace decoder
