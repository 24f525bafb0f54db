#pragma once

#include <deque>
#include <span>
#include <vector>

#include "options/option_table.h"
#include "search/lm_scorer.h"

namespace decoder {

// An option in one orientation.
struct Choice {
    const Option* option;
    LmPhrase lm;
    float fixed;  // all that is known without the target words before it
    float hope;   // with the language models' estimate, or their ceiling
};

// The options of a bundle in one orientation, by falling hope.
struct Menu {
    const Choice* choices = nullptr;
    uint32_t size = 0;
    float best_hope = 0;
    float best_estimate = 0;
};

// Makes each menu when it is first wanted.
class Menus {
public:
    void reset(const OptionTable& options, bool by_ceiling);

    const Menu& of(uint32_t bundle, Turn turn) {
        Menu& menu = menus_[bundle * Turn::count + turn.index()];
        if (menu.choices == nullptr) {
            menu = make(options_->bundles()[bundle], turn);
        }
        return menu;
    }

private:
    Menu make(const Bundle& bundle, Turn turn);

    const OptionTable* options_ = nullptr;
    bool by_ceiling_ = false;
    std::vector<Menu> menus_;
    std::deque<std::vector<Choice>> choices_;  // reused from input to input
    size_t made_ = 0;
};

}  // namespace decoder
