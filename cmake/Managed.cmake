# Compiles the C# code ahead of time, and defines treeorder::abi: the header with its library.
add_library(treeorder_abi INTERFACE)
add_library(treeorder::abi ALIAS treeorder_abi)
target_include_directories(treeorder_abi INTERFACE ${PROJECT_SOURCE_DIR}/bridge/include)

if(TREEORDER_PREBUILT_LIBRARY)
    set(TREEORDER_LIBRARY ${TREEORDER_PREBUILT_LIBRARY})
    target_link_libraries(treeorder_abi INTERFACE ${TREEORDER_LIBRARY})
    install(PROGRAMS ${TREEORDER_LIBRARY} DESTINATION lib)
    return()
endif()

require_dotnet()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS managed/Treeorder/*)
set(managed ${PROJECT_BINARY_DIR}/managed)

# It adapts the runtime's start through the linker's --wrap, which macOS and Windows lack.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    set(startup treeorder_startup)
    set(startup_option -p:StartupLibrary=$<TARGET_FILE:${startup}>)
    add_library(${startup} STATIC
        bridge/startup/address_space.c bridge/startup/processor.c bridge/startup/sigpipe.c
        bridge/startup/small_threads.c)
    set_target_properties(${startup} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
    # The command and the library each link only some of these files, so they must stay apart.
    set_target_properties(${startup} PROPERTIES UNITY_BUILD OFF)
    target_compile_definitions(${startup} PRIVATE _GNU_SOURCE)
    if(NOT TREEORDER_SANITIZE)
        target_link_libraries(${startup} PRIVATE treeorder_warnings)
    endif()
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
    set(architecture x64)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    set(architecture arm64)
endif()

# Vector256 needs AVX2 to be fast. On Arm it runs as two halves, which every such processor has.
set(instruction_set ${TREEORDER_INSTRUCTION_SET})
if(NOT instruction_set AND architecture STREQUAL "x64")
    set(instruction_set x86-64-v3)
endif()

if(NOT CMAKE_CROSSCOMPILING)
    set(platform_options --use-current-runtime)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND architecture)
    # The library project records its processor, so a cross build cannot share this machine's intermediate files.
    set(platform_options --runtime linux-${architecture}
        --artifacts-path ${PROJECT_SOURCE_DIR}/artifacts/native-${architecture}
        -p:CppCompilerAndLinker=${CMAKE_C_COMPILER} -p:ObjCopyName=${CMAKE_OBJCOPY})
else()
    message(FATAL_ERROR "The C# code can be cross-compiled only for Linux on x86-64 or 64-bit Arm.")
endif()

file(GLOB build_rules ${PROJECT_SOURCE_DIR}/Directory.Build.* ${PROJECT_SOURCE_DIR}/managed/*.targets)

function(publish_native target folder output)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*)
    add_custom_command(
        OUTPUT ${output}
        COMMAND ${DOTNET} publish ${PROJECT_SOURCE_DIR}/${folder} --nologo --verbosity quiet
            ${platform_options} --output ${managed} -p:Native=true
            -p:TreeorderInstructionSet=${instruction_set} ${startup_option}
        COMMAND ${CMAKE_COMMAND} -E touch_nocreate ${output}
        DEPENDS ${sources} ${library_sources} ${startup} ${build_rules}
        COMMENT "Compiling ${folder}"
        VERBATIM)
    add_custom_target(${target} ALL DEPENDS ${output})
endfunction()

set(TREEORDER_LIBRARY ${managed}/libtreeorder${CMAKE_SHARED_LIBRARY_SUFFIX})
set(cli ${managed}/Treeorder.Cli${CMAKE_EXECUTABLE_SUFFIX})
publish_native(treeorder_library bridge/Treeorder.Bridge ${TREEORDER_LIBRARY})
publish_native(treeorder_cli managed/Treeorder.Cli ${cli})
# Both compile the same library project, which MSBuild cannot do twice at once.
add_dependencies(treeorder_cli treeorder_library)

add_dependencies(treeorder_abi treeorder_library)
target_link_libraries(treeorder_abi INTERFACE ${TREEORDER_LIBRARY})
install(PROGRAMS ${TREEORDER_LIBRARY} DESTINATION lib)
install(PROGRAMS ${cli} DESTINATION bin RENAME treeorder${CMAKE_EXECUTABLE_SUFFIX})
# The command's notices cover the library too, which is made of a part of the same packages.
install(FILES ${managed}/THIRD-PARTY-NOTICES.txt DESTINATION share/doc/treeorder)
