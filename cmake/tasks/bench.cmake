require_dotnet()
run(${CMAKE_COMMAND} --build ${build} --config Release --target treeorder-bench-calls)
run(${DOTNET} run --project ${root}/tests/benchmarks -- --root ${root} ${task_options})
