// Takes from a Moses sentence what the library needs.
#ifndef TREEORDER_MOSES_SOURCE_H
#define TREEORDER_MOSES_SOURCE_H

#include <string>
#include <vector>

#include "moses/InputType.h"

namespace treeorder {
namespace moses {

std::vector<std::string> surface_words(const Moses::InputType& input);

// TAG|HEAD|LABEL for each word, from the second column of tabbed input or from the factors
// word|TAG|HEAD|LABEL. Empty when the line carries no tree.
std::string inline_tree(const Moses::InputType& input);

}  // namespace moses
}  // namespace treeorder

#endif
