// The tree that may travel in the factors of an input line: word|TAG|HEAD|LABEL. Both decoders
// read it by this rule. C++11, so that the Moses adapter can include it.
#ifndef TREEORDER_FACTOR_TREE_H
#define TREEORDER_FACTOR_TREE_H

#include <cstddef>
#include <string>

namespace treeorder {

class FactorTree {
public:
    // A line with fewer input-factors carries no tree. Any further ones are no part of it.
    static bool fits(size_t input_factors) { return input_factors >= 4; }

    // The second, third and fourth factor of the next word.
    void add(const std::string& tag, const std::string& head, const std::string& label) {
        has_head_ = has_head_ ||
                    (!head.empty() && head.find_first_not_of("0123456789") == std::string::npos);
        text_ += (text_.empty() ? "" : " ") + tag + "|" + head + "|" + label;
    }

    // TAG|HEAD|LABEL for each word. It is empty if no head is a number: then these are the factors
    // of a factored model, such as word|lemma|tag|morphology.
    std::string text() const { return has_head_ ? text_ : std::string(); }

private:
    std::string text_;
    bool has_head_ = false;
};

}  // namespace treeorder

#endif
