#include "postprocess/vtk_output.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkImageData.h>
#include <vtkLogger.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLImageDataWriter.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "core/collective.hpp"
#include "formats/text.hpp"

namespace resfront {
namespace {

bool is_image(const Domain& domain) { return domain.grid && domain.kind != "map"; }

std::string piece_name(const Domain& domain, const std::string& stem, int rank) {
  return fmt::format("{}_{:04}.{}", stem, rank, is_image(domain) ? "vti" : "vtu");
}

std::array<int, 6> extent_of(const Grid& grid, const Box& box) {
  return {box.i.begin, box.i.end, box.j.begin, grid.is_planar() ? box.j.end : 0, 0, 0};
}

std::string extent_text(const Grid& grid, const Box& box) {
  const auto e = extent_of(grid, box);
  return fmt::format("{} {} {} {} 0 0", e[0], e[1], e[2], e[3]);
}

vtkSmartPointer<vtkDataSet> image_of(const Domain& domain) {
  const auto image = vtkSmartPointer<vtkImageData>::New();
  image->SetExtent(extent_of(*domain.grid, domain.grid->boxes[rank_of(domain.comm)]).data());
  image->SetSpacing(domain.spacing, domain.spacing, domain.spacing);
  return image;
}

void add_squares(const Domain& domain, vtkPoints& points, vtkCellArray& cells) {
  const Grid& grid = *domain.grid;
  const Box box = grid.boxes[rank_of(domain.comm)];
  std::array<std::vector<vtkIdType>, 2> corners;  // below and above the row, numbered when first used
  corners[1].assign(box.i.size() + 1, -1);
  for (int j = box.j.begin; j < box.j.end; ++j) {
    corners = {corners[1], std::vector<vtkIdType>(box.i.size() + 1, -1)};
    const auto corner = [&](int i, int above) {
      vtkIdType& id = corners[above][i - box.i.begin];
      if (id < 0)
        id = points.InsertNextPoint(grid.origin.x + i * grid.spacing, grid.origin.y + (j + above) * grid.spacing, 0);
      return id;
    };
    for (const Span span : grid.mask.row(j)) {
      for (int i = span.within(box.i).begin; i < span.within(box.i).end; ++i)
        cells.InsertNextCell({corner(i, 0), corner(i + 1, 0), corner(i + 1, 1), corner(i, 1)});
    }
  }
}

vtkSmartPointer<vtkDataSet> unstructured_of(const Domain& domain) {
  const vtkNew<vtkPoints> points;
  const vtkNew<vtkCellArray> cells;
  points->SetDataTypeToDouble();
  cells->Use32BitStorage();
  if (domain.mesh) {
    for (const Point p : domain.mesh->points) points->InsertNextPoint(p.x, p.y, 0);
    for (const auto& [c, region] : std::span(domain.mesh->triangles).first(domain.mesh->drawn))
      cells->InsertNextCell({c[0], c[1], c[2]});
  } else {
    add_squares(domain, *points, *cells);
  }
  const auto set = vtkSmartPointer<vtkUnstructuredGrid>::New();
  set->SetPoints(points);
  set->SetCells(domain.mesh ? VTK_TRIANGLE : VTK_QUAD, cells);
  return set;
}

std::string xml_file(std::string_view type, const std::string& attributes, const std::string& content) {
  return fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"{0}\" version=\"1.0\" byte_order=\"LittleEndian\">\n"
      "  <{0}{1}>\n{2}  </{0}>\n</VTKFile>\n",
      type, attributes, content);
}

}  // namespace

struct VtkOutput::Geometry {
  vtkSmartPointer<vtkDataSet> set;
};

VtkOutput::VtkOutput(const Domain& domain, std::string compression)
    : domain_(domain),
      compression_(std::move(compression)),
      geometry_(std::make_unique<Geometry>(Geometry{is_image(domain) ? image_of(domain) : unstructured_of(domain)})) {
  vtkObject::GlobalWarningDisplayOff();  // we report failures ourselves, once
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  if (domain.mesh) halo_.emplace(domain.comm, domain.size(), domain.ghosts);
  const auto draws = gather_all(domain.comm, (domain.mesh ? domain.mesh->drawn : domain.size()) > 0 ? "yes" : "");
  for (int rank = 0; rank < std::ssize(draws); ++rank) {
    if (!draws[rank].empty()) writers_.push_back(rank);
  }
}

VtkOutput::~VtkOutput() = default;

std::string VtkOutput::write(const Path& folder, const std::string& stem, const std::vector<NamedField>& fields) const {
  vtkDataSet& set = *geometry_->set;
  vtkFieldData& data = domain_.mesh ? static_cast<vtkFieldData&>(*set.GetPointData()) : *set.GetCellData();
  data.Initialize();
  std::vector<std::vector<double>> with_ghosts;
  for (const NamedField& field : fields) {
    std::span values(field.values, domain_.size());
    if (halo_) values = with_ghosts.emplace_back(halo_->extended(values));
    const vtkNew<vtkDoubleArray> array;
    array->SetName(safe_name(field.name).c_str());
    array->SetArray(values.data(), std::ssize(values), 1);  // borrowed, not copied
    data.AddArray(array);
  }

  agree(domain_.comm, [&] {
    if (std::ranges::count(writers_, rank_of(domain_.comm)) == 0) return;
    make_folder(folder);
    const Path piece = folder / piece_name(domain_, stem, rank_of(domain_.comm));
    const auto writer =
        vtkSmartPointer<vtkXMLWriter>::Take(is_image(domain_) ? static_cast<vtkXMLWriter*>(vtkXMLImageDataWriter::New())
                                                              : vtkXMLUnstructuredGridWriter::New());
    writer->SetFileName(piece.c_str());
    writer->SetInputData(&set);
    writer->SetHeaderTypeToUInt64();
    writer->SetCompressorType(compression_ == "zlib" ? vtkXMLWriter::ZLIB : vtkXMLWriter::LZ4);
    writer->SetCompressionLevel(1);
    writer->SetBlockSize(1U << 18U);
    writer->EncodeAppendedDataOff();
    if (writer->Write() == 0 || writer->GetErrorCode() != vtkErrorCode::NoError) {
      fail("cannot write '{}': {}", piece.string(), vtkErrorCode::GetStringFromErrorCode(writer->GetErrorCode()));
    }
  });
  std::string name = stem + (is_image(domain_) ? ".pvti" : ".pvtu");
  on_root(domain_.comm, [&] { write_file(folder / name, index(stem, fields)); });
  return name;
}

std::string VtkOutput::index(const std::string& stem, const std::vector<NamedField>& fields) const {
  std::string arrays;
  for (const NamedField& field : fields)
    arrays += fmt::format("      <PDataArray type=\"Float64\" Name=\"{}\"/>\n", safe_name(field.name));
  std::string content = fmt::format("    <{0}>\n{1}    </{0}>\n", domain_.mesh ? "PPointData" : "PCellData", arrays);
  if (!is_image(domain_)) content += "    <PPoints><PDataArray type=\"Float64\" NumberOfComponents=\"3\"/></PPoints>\n";
  for (const int rank : writers_) {
    const std::string extent =
        is_image(domain_) ? " Extent=\"" + extent_text(*domain_.grid, domain_.grid->boxes[rank]) + '"' : "";
    content += fmt::format("    <Piece{} Source=\"{}\"/>\n", extent, piece_name(domain_, stem, rank));
  }
  if (!is_image(domain_)) return xml_file("PUnstructuredGrid", " GhostLevel=\"0\"", content);
  const Grid& grid = *domain_.grid;
  return xml_file("PImageData",
                  fmt::format(R"( WholeExtent="{0}" GhostLevel="0" Origin="0 0 0" Spacing="{1} {1} {1}")",
                              extent_text(grid, {{0, grid.nx}, {0, grid.ny}}), grid.spacing),
                  content);
}

void write_collection(const Path& path, const std::vector<Frame>& frames) {
  std::string content;
  for (const Frame& frame : frames)
    content += fmt::format("    <DataSet timestep=\"{}\" file=\"{}\"/>\n", frame.time, frame.file);
  write_file(path, xml_file("Collection", "", content));
}

}  // namespace resfront
