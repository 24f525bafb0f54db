#include "source.h"

#include <boost/algorithm/string/trim.hpp>

#include "moses/TabbedSentence.h"

namespace treeorder {
namespace moses {
namespace {

enum : size_t { form, tag, head, label, factors_with_tree };

std::string factor(const Moses::InputType& input, size_t word, size_t position) {
    const Moses::Factor* found = input.GetWord(word)[input.options()->input.factor_order[position]];
    return found == nullptr ? std::string() : found->GetString().as_string();
}

std::string tree_in_column(const Moses::InputType& input) {
    if (input.GetType() != Moses::TabbedSentenceInput) {
        return {};
    }
    const auto& columns = static_cast<const Moses::TabbedSentence&>(input).GetColumns();
    return columns.empty() ? std::string() : boost::algorithm::trim_copy(columns.front());
}

std::string tree_in_factors(const Moses::InputType& input) {
    if (input.options()->input.factor_order.size() < factors_with_tree) {
        return {};
    }
    std::string tree;
    bool has_head = false;
    for (size_t i = 0; i < input.GetSize(); ++i) {
        const std::string number = factor(input, i, head);
        has_head = has_head || number.find_first_not_of("0123456789") == std::string::npos;
        tree += factor(input, i, tag) + "|" + number + "|" + factor(input, i, label) + " ";
    }
    // Without a number these are the factors of a factored model, such as
    // word|lemma|tag|morphology.
    return has_head ? tree : std::string();
}

}  // namespace

std::vector<std::string> surface_words(const Moses::InputType& input) {
    std::vector<std::string> words(input.GetSize());
    for (size_t i = 0; i < words.size(); ++i) {
        words[i] = factor(input, i, form);
    }
    return words;
}

std::string inline_tree(const Moses::InputType& input) {
    const std::string tree = tree_in_column(input);
    return tree.empty() ? tree_in_factors(input) : tree;
}

}  // namespace moses
}  // namespace treeorder
