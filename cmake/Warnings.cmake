# Link treeorder_warnings to every target of ours. It also carries TREEORDER_SANITIZE.
option(TREEORDER_WERROR "Treat compiler warnings as errors" OFF)

add_library(treeorder_warnings INTERFACE)
target_compile_options(treeorder_warnings INTERFACE
    -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${TREEORDER_WERROR}>:-Werror>)

if(TREEORDER_SANITIZE)
    set(sanitize -fsanitize=${TREEORDER_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_compile_options(treeorder_warnings INTERFACE ${sanitize})
    target_link_options(treeorder_warnings INTERFACE ${sanitize})
endif()

# GCC 12 sees an overlap in every "text" + std::string, wrongly.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
    target_compile_options(treeorder_warnings INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
endif()
