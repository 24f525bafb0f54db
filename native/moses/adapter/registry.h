// All that Moses' feature factory needs from the adapter.
#ifndef TREEORDER_MOSES_REGISTRY_H
#define TREEORDER_MOSES_REGISTRY_H

#include <string>

namespace treeorder {
namespace moses {

// Builds and registers the feature of a [feature] line. False when the library has no such type.
bool construct(const std::string& type, const std::string& line);

}  // namespace moses
}  // namespace treeorder

#endif
