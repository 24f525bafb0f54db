set(packages ${dist}/packages)
file(REMOVE_RECURSE ${packages})

run(${CMAKE_CPACK_COMMAND} --config ${build}/CPackConfig.cmake -C Release -B ${packages})
file(REMOVE_RECURSE ${packages}/_CPack_Packages)

require_dotnet()
foreach(project Treeorder Treeorder.Cli)
    run(${DOTNET} pack ${root}/managed/${project} --output ${packages} --verbosity quiet)
endforeach()

file(GLOB written RELATIVE ${root} ${packages}/*)
list(JOIN written ", " written)
message(STATUS "Wrote ${written}")
