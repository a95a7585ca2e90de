# A report is one file, so the library holds its style and its script as text.
set(report_folder ${PROJECT_SOURCE_DIR}/postprocess/report)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${report_folder}/report.css ${report_folder}/map.js)
file(READ ${report_folder}/report.css report_style)
file(READ ${report_folder}/map.js map_script)
configure_file(${report_folder}/assets.hpp.in ${PROJECT_BINARY_DIR}/report/report_assets.hpp @ONLY)
target_include_directories(resfront_library PRIVATE ${PROJECT_BINARY_DIR}/report)
