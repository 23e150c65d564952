include("${CMAKE_CURRENT_LIST_DIR}/bulkfluxTargets.cmake")
