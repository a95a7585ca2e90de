#include "meshes/gdal/mosaic.hpp"

#include <cpl_minixml.h>
#include <gdal_frmts.h>
#include <vrtdataset.h>

#include "formats/text.hpp"

namespace resfront {
namespace {

void require_local_sources(const CPLXMLNode* node, const Path& folder, const GeoFile& file) {
  for (; node != nullptr; node = node->psNext) {
    const std::string tag = node->eType == CXT_Element || node->eType == CXT_Attribute ? to_lower(node->pszValue) : "";
    if (tag == "subclass" || tag == "openoptions" || (tag == "sourcefilename" && node->eType == CXT_Attribute))
      reject(file.origin, "'{}' is more than a mosaic; convert it with gdal_translate", file.path.string());
    if (tag == "sourcefilename") {
      const std::string source = CPLGetXMLValue(node, nullptr, "");
      if (source.starts_with("/vsi") || source.find_first_of(":<") != std::string::npos)
        reject(file.origin, "'{}' reads '{}', which is not a local file; download it first", file.path.string(),
               source);
      require_file(std::string_view(CPLGetXMLValue(node, "relativeToVRT", "0")) == "0" ? Path(source) : folder / source,
                   file.origin);
    }
    require_local_sources(node->psChild, folder, file);
  }
}

}  // namespace

GDALDataset* open_mosaic(const std::string& name, const GeoFile& file) {
  const std::string text = read_virtual_file(name);
  const CPLXMLTreeCloser tree(CPLParseXMLString(text.c_str()));
  if (!tree) return nullptr;
  const Path folder = absolute(file.path).parent_path();
  require_local_sources(tree.get(), folder, file);
  if (GDALGetDriverByName("VRT") == nullptr) {
    GDALRegister_VRT();  // which parses the sources
    GetGDALDriverManager()->GetDriverByName("VRT")->pfnOpen = nullptr;
  }
  return VRTDataset::OpenXML(text.c_str(), folder.c_str());
}

}  // namespace resfront
