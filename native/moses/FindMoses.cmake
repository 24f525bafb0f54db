# Finds the Moses that the user has built in MOSES_ROOT, and how it was built. It only reads there.
# Defines the target Moses::moses and the function moses_symbol().
set(MOSES_SOURCE_DIR "" CACHE PATH "Moses' source tree, when MOSES_ROOT is a bjam --prefix")
set(MOSES_MAX_FACTORS "" CACHE STRING "Moses' --max-factors, when its build log is gone")
set(MOSES_MAX_KENLM_ORDER "" CACHE STRING "Moses' --max-kenlm-order, when its build log is gone")
set(MOSES_EXTRA_DEFINES "" CACHE STRING "Further defines that Moses was built with")
set(MOSES_EXTRA_LIBRARIES "" CACHE STRING "Further libraries that Moses was linked with")

function(moses_stop)
    string(CONCAT text ${ARGN})
    message(FATAL_ERROR "Cannot link with the Moses in ${MOSES_ROOT}: ${text} "
        "See docs/moses.md, or unset MOSES_ROOT to build without treeorder-moses.")
endfunction()

if(NOT IS_DIRECTORY ${MOSES_ROOT})
    moses_stop("there is no such folder.")
endif()
if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    moses_stop("this platform's linker has no --wrap; take the Factory.cpp route.")
endif()

set(moses_archive ${MOSES_ROOT}/lib/libmoses.a)
if(NOT EXISTS ${moses_archive})
    if(EXISTS ${MOSES_ROOT}/lib/libmoses.so)
        moses_stop("it was built with link=shared, and --wrap cannot reach into a shared library; "
            "take the Factory.cpp route.")
    endif()
    moses_stop("lib/libmoses.a is missing. Finish Moses' build first.")
endif()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${moses_archive})

find_path(moses_headers moses/FF/Factory.h NO_CACHE NO_DEFAULT_PATH
    PATHS ${MOSES_SOURCE_DIR} ${MOSES_ROOT} ${MOSES_ROOT}/include)
if(NOT moses_headers)
    moses_stop("its headers are missing. Add -DMOSES_SOURCE_DIR=<its source tree>.")
endif()

execute_process(COMMAND ${CMAKE_NM} --extern-only ${moses_archive}
    OUTPUT_VARIABLE moses_symbols ERROR_QUIET)

# The mangled name of a function that one of Moses' object files calls in another.
function(moses_symbol variable prefix)
    if(NOT moses_symbols MATCHES " U (${prefix}[A-Za-z0-9_]*)")
        moses_stop("lib/libmoses.a has no call to ${prefix}. Treeorder needs Moses 4.0 or later, "
            "built without link-time optimisation.")
    endif()
    set(${variable} ${CMAKE_MATCH_1} PARENT_SCOPE)
endfunction()

function(moses_has variable pattern)
    string(FIND "${moses_symbols}" "${pattern}" position)
    string(COMPARE NOTEQUAL ${position} -1 found)
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

# bjam logs the two limits that change the size of Moses' types.
function(moses_limit variable log default)
    if("${${variable}}" STREQUAL "")
        set(value ${default})
        if(EXISTS ${moses_headers}/${log})
            file(READ ${moses_headers}/${log} text)
            string(REGEX MATCH "[0-9]+" value "${text}")
        endif()
        set(${variable} ${value} PARENT_SCOPE)
    endif()
endfunction()

macro(moses_link library debian_package)
    unset(moses_library)
    find_library(moses_library ${library} NO_CACHE)
    if(NOT moses_library)
        moses_stop("it needs lib${library}. Install it (Debian: apt install ${debian_package}), "
            "or add its prefix to -DCMAKE_PREFIX_PATH.")
    endif()
    list(APPEND moses_libraries ${moses_library})
endmacro()

moses_limit(MOSES_MAX_FACTORS moses/bin/factor.log 4)
moses_limit(MOSES_MAX_KENLM_ORDER lm/bin/order.log 6)
set(moses_defines MAX_NUM_FACTORS=${MOSES_MAX_FACTORS} KENLM_MAX_ORDER=${MOSES_MAX_KENLM_ORDER}
    _FILE_OFFSET_BITS=64 _LARGE_FILES BOOST_BIND_GLOBAL_PLACEHOLDERS ${MOSES_EXTRA_DEFINES})
set(moses_libraries "")
set(boost_parts filesystem iostreams program_options serialization)

# Later versions let a stateful feature return no state, which saves time.
if(EXISTS ${moses_headers}/moses/Hypothesis.cpp)
    file(STRINGS ${moses_headers}/moses/Hypothesis.cpp null_tests REGEX "if \\(thisState\\)")
    if(null_tests)
        list(APPEND moses_defines MOSES_TAKES_NULL_STATES)
    endif()
endif()

moses_has(found _ZN5Moses10ThreadPool)
if(found)
    list(APPEND moses_defines WITH_THREADS)
    list(APPEND boost_parts thread)
endif()
moses_has(found St7__cxx11)
if(NOT found)
    list(APPEND moses_defines _GLIBCXX_USE_CXX11_ABI=0)
endif()
moses_has(found _ZN5Moses6Mmsapt)
if(found)
    list(APPEND moses_defines PT_UG)
endif()
moses_has(found " U cmph_")
if(found)
    list(APPEND moses_defines HAVE_CMPH)
    moses_link(cmph libcmph-dev)
endif()
moses_has(found " U _ZN8xmlrpc_c")
if(found)
    list(APPEND moses_defines HAVE_XMLRPC_C)
    find_program(xmlrpc_config xmlrpc-c-config NO_CACHE)
    if(NOT xmlrpc_config)
        moses_stop("it has the server, which needs xmlrpc-c-config on PATH "
            "(Debian: apt install libxmlrpc-c++8-dev).")
    endif()
    execute_process(COMMAND ${xmlrpc_config} c++2 abyss-server --libs OUTPUT_VARIABLE flags)
    separate_arguments(flags UNIX_COMMAND "${flags}")
    list(APPEND moses_libraries ${flags})
    execute_process(COMMAND ${xmlrpc_config} --prefix
        OUTPUT_VARIABLE prefix OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND moses_includes ${prefix}/include)
endif()
foreach(toolkit SRI IRST RandLM MaxEntSRI)
    string(LENGTH LanguageModel${toolkit} length)
    moses_has(found _ZN5Moses${length}LanguageModel${toolkit})
    if(found AND NOT MOSES_EXTRA_LIBRARIES)
        moses_stop("it has the ${toolkit} language model. Name that toolkit's libraries in "
            "-DMOSES_EXTRA_LIBRARIES=a,b.")
    endif()
endforeach()

find_package(Boost QUIET COMPONENTS ${boost_parts})
if(NOT Boost_FOUND)
    list(JOIN boost_parts ", " boost_parts)
    moses_stop("it needs Boost with ${boost_parts}. Install it "
        "(Debian: apt install libboost-all-dev), or set BOOST_ROOT to Moses' --with-boost.")
endif()
list(TRANSFORM boost_parts PREPEND Boost::)

# The program tells what the archive cannot: Boost's version, and the allocator.
if(EXISTS ${MOSES_ROOT}/bin/moses)
    execute_process(COMMAND ${MOSES_ROOT}/bin/moses -version OUTPUT_VARIABLE about ERROR_QUIET)
    set(our_boost ${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR})
    if(about MATCHES "Boost +version ([0-9]+\\.[0-9]+)" AND NOT CMAKE_MATCH_1 STREQUAL our_boost)
        moses_stop("it was built with Boost ${CMAKE_MATCH_1}, and CMake found ${our_boost}. "
            "Set BOOST_ROOT to Moses' --with-boost.")
    endif()
    file(STRINGS ${MOSES_ROOT}/bin/moses tcmalloc_traces REGEX "tcmalloc" LIMIT_COUNT 1)
    find_library(moses_tcmalloc tcmalloc_minimal NO_CACHE)
    if(tcmalloc_traces AND moses_tcmalloc)
        list(APPEND moses_libraries ${moses_tcmalloc})
    endif()
endif()

moses_link(z zlib1g-dev)
moses_has(found " U BZ2_")
if(found)
    moses_link(bz2 libbz2-dev)
endif()
moses_has(found " U lzma_")
if(found)
    moses_link(lzma liblzma-dev)
endif()

find_package(Threads REQUIRED)
file(GLOB moses_archives ${moses_archive} ${MOSES_ROOT}/lib/libprobingpt.a)
string(REPLACE "," ";" extra_libraries "${MOSES_EXTRA_LIBRARIES}")

add_library(Moses::moses INTERFACE IMPORTED)
target_include_directories(Moses::moses INTERFACE ${moses_headers} ${moses_includes})
target_compile_definitions(Moses::moses INTERFACE ${moses_defines})
target_link_libraries(Moses::moses INTERFACE
    -Wl,--start-group ${moses_archives} -Wl,--end-group
    ${extra_libraries} ${moses_libraries} ${boost_parts} Threads::Threads ${CMAKE_DL_LIBS} rt)
list(JOIN moses_defines " " MOSES_DEFINES)
message(STATUS "Moses in ${MOSES_ROOT}: ${MOSES_DEFINES}")
