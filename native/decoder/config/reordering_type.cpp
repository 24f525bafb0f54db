#include "config/reordering_type.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "config/settings.h"

namespace decoder {

ReorderingType ReorderingType::parse(const Value& text) {
    ReorderingType type;
    for (const std::string& part : split(text.text, "-")) {
        if (part == "wbe" || part == "phrase" || part == "hier") {
            type.hierarchical = part == "hier";
        } else if (part == "mslr") {
            type.class_of = {0, 1, 2, 3};
        } else if (part == "msd" || part == "orientation") {
            type.class_of = {0, 1, 2, 2};
        } else if (part == "monotonicity") {
            type.class_of = {0, 1, 1, 1};
        } else if (part == "leftright") {
            type.class_of = {0, 1, 1, 0};
        } else if (part == "backward" || part == "unidirectional" || part == "forward" ||
                   part == "bidirectional") {
            type.backward = part != "forward";
            type.forward = part == "forward" || part == "bidirectional";
        } else if (part == "f" || part == "fe") {
            type.has_targets = part == "fe";
        } else if (part == "allff" || part == "collapseff") {
            type.collapsed = part == "collapseff";
        } else {
            text.refuse(cat("unknown part ", quote(part), " in the reordering type"));
        }
    }
    type.classes = 1 + *std::max_element(type.class_of.begin(), type.class_of.end());
    if (type.classes == 1) {
        text.refuse("the reordering type needs one of msd, mslr, monotonicity and leftright");
    }
    return type;
}

}  // namespace decoder
