#!/usr/bin/env python3
"""Prints a line of expected.jsonl for each whole image named, from what ExifTool reads in it."""
import json
import re
import subprocess
import sys

COMPRESSIONS = {1: "none", 2: "ccitt-rle", 3: "ccitt-g3", 4: "ccitt-g4", 5: "lzw", 7: "jpeg", 8: "deflate",
                32773: "packbits", 32946: "deflate", 34925: "lzma", 50000: "zstd", 50001: "webp"}
PHOTOMETRICS = {0: "gray", 1: "gray", 2: "rgb", 3: "palette", 5: "cmyk", 6: "ycbcr", 8: "lab", 32803: "cfa", 34892: "linear-raw"}
PNG_TYPES = {0: ("gray", 1), 2: ("rgb", 3), 3: ("palette", 1), 4: ("gray", 2), 6: ("rgb", 4)}
PROCESSES = ["baseline", "extended", "progressive", "lossless"]


def numbers(value):
    return [int(n) for n in str(value).split()]


def ppi(tags, group, scales):
    scale = scales.get(tags.get(f"{group}:ResolutionUnit"))
    if not scale:
        return {"x_ppi": None, "y_ppi": None}
    return {f"{axis.lower()}_ppi": round(tags[f"{group}:{axis}Resolution"] * scale, 3) for axis in "XY"}


def tiff(tags):
    group = "SubIFD" if "IFD0:DNGVersion" in tags else "IFD0"
    get = lambda name, default=None: tags.get(f"{group}:{name}", default)
    pages = [key for key in tags if re.fullmatch(r"IFD\d+:ImageWidth", key)]
    return {"width": get("ImageWidth"), "height": get("ImageHeight"), "bits_per_sample": numbers(get("BitsPerSample", 1)),
            "samples_per_pixel": get("SamplesPerPixel", 1), "compression": COMPRESSIONS[get("Compression")],
            "color_space": PHOTOMETRICS[get("PhotometricInterpretation")], "white_is_zero": get("PhotometricInterpretation") == 0 or None,
            "sample_format": {2: "signed", 3: "float"}.get(numbers(get("SampleFormat", 1))[0]),
            "planar": (get("PlanarConfiguration") == 2 and get("SamplesPerPixel") > 1) or None,
            "tile_width": get("TileWidth"), "tile_height": get("TileLength"),
            "byte_order": {"II": "little", "MM": "big"}[tags["File:ExifByteOrder"]],
            "pages": len(pages) if group == "IFD0" else None, **ppi(tags, group, {2: 1, 3: 2.54})}


def jpeg(tags):
    samples, process = tags["File:ColorComponents"], tags["File:EncodingProcess"]
    space = {(3, 0): "rgb", (4, 2): "ycck"}.get((samples, tags.get("Adobe:ColorTransform"))) or {1: "gray", 3: "ycbcr", 4: "cmyk"}[samples]
    image = {"width": tags["File:ImageWidth"], "height": tags["File:ImageHeight"], "samples_per_pixel": samples,
             "bits_per_sample": [tags["File:BitsPerSample"]] * samples, "compression": "jpeg", "color_space": space,
             "jpeg": {"process": PROCESSES[process & 3], "coding": "arithmetic" if process & 8 else "huffman"},
             **(ppi(tags, "IFD0", {2: 1, 3: 2.54}) if tags.get("IFD0:ResolutionUnit", 1) > 1 else ppi(tags, "JFIF", {1: 1, 2: 2.54}))}
    if space == "ycbcr" and "File:YCbCrSubSampling" in tags:
        image["subsampling"] = numbers(tags["File:YCbCrSubSampling"])
    if quality := re.search(r"-q(\d+)", tags["SourceFile"]):  # the setting that the recipe gave the encoder
        image["jpeg"]["quality"] = int(quality[1])
    return image


def png(tags):
    space, samples = PNG_TYPES[tags["PNG:ColorType"]]
    metric = tags.get("PNG-pHYs:PixelUnits") == 1
    resolution = {f"{a.lower()}_ppi": round(tags[f"PNG-pHYs:PixelsPerUnit{a}"] * 0.0254, 3) for a in "XY" if metric}
    return {"width": tags["PNG:ImageWidth"], "height": tags["PNG:ImageHeight"], "samples_per_pixel": samples,
            "bits_per_sample": [tags["PNG:BitDepth"]] * samples, "compression": "deflate", "color_space": space,
            "interlaced": tags["PNG:Interlace"] == 1 or None, "pages": tags.get("PNG:AnimationFrames"),
            **(resolution or ppi(tags, "IFD0", {2: 1, 3: 2.54}))}


def jp2(tags):
    """ExifTool does not read the codestream's options, so those come from OpenJPEG."""
    dump = subprocess.run(["opj_dump", "-i", tags["SourceFile"]], capture_output=True, text=True, check=True).stdout
    field = lambda name: int(re.search(rf"\b{name}=(\w+)", dump)[1], 0)
    return {"width": field("x1") - field("x0"), "height": field("y1") - field("y0"), "samples_per_pixel": field("numcomps"),
            "bits_per_sample": [int(n) for n in re.findall(r"prec=(\d+)", dump)],
            "compression": "jpeg2000-lossless" if field("qmfbid") else "jpeg2000-lossy",
            "color_space": {16: "rgb", 17: "gray", 18: "ycbcr", 12: "cmyk"}.get(tags.get("Jpeg2000:ColorSpace")),
            "tile_width": field("tdx"), "tile_height": field("tdy"),
            "jpeg2000": {"tiles": field("tw") * field("th"), "layers": field("numlayers"), "levels": field("numresolutions") - 1,
                         "progression": ["LRCP", "RLCP", "RPCL", "PCRL", "CPRL"][field("prg")]}}


def gif(tags):
    return {"width": tags["GIF:ImageWidth"], "height": tags["GIF:ImageHeight"], "bits_per_sample": [tags["GIF:BitsPerPixel"]],
            "samples_per_pixel": 1, "compression": "lzw", "color_space": "palette", "pages": tags.get("GIF:FrameCount", 1)}


def capture(tags):
    first = lambda *keys: next((tags[key] for key in keys if key in tags), None)
    created = first("ExifIFD:DateTimeOriginal", "IFD0:ModifyDate", "XMP-xmp:CreateDate")
    found = {"make": first("IFD0:Make"), "model": first("IFD0:Model"), "serial": first("ExifIFD:SerialNumber"),
             "software": first("IFD0:Software", "PNG:Software", "XMP-xmp:CreatorTool"),
             "producer": first("IFD0:Artist", "PNG:Author", "XMP-dc:Creator"),
             "created": created and created.replace(":", "-", 2).replace(" ", "T"),
             "camera": {key: tags[f"ExifIFD:{name}"] for key, name in {
                 "lens": "LensModel", "f_number": "FNumber", "exposure_time": "ExposureTime", "focal_length": "FocalLength", "iso": "ISO",
                 "flash": "Flash", "metering_mode": "MeteringMode", "light_source": "LightSource"}.items() if f"ExifIFD:{name}" in tags}}
    return {key: value for key, value in found.items() if value} or None


READERS = {"TIFF": (tiff, "image/tiff"), "BTF": (tiff, "image/tiff"), "DNG": (tiff, "image/x-adobe-dng"), "JPEG": (jpeg, "image/jpeg"),
           "PNG": (png, "image/png"), "APNG": (png, "image/png"), "JP2": (jp2, "image/jp2"), "J2C": (jp2, "image/j2c"), "GIF": (gif, "image/gif")}

for tags in json.loads(subprocess.run(["exiftool", "-j", "-n", "-a", "-G1", *sys.argv[1:]], stdout=subprocess.PIPE, check=True).stdout):
    reader, mime = READERS[tags["File:FileType"]]
    if tags["File:FileType"] == "BTF":  # ExifTool gives no byte order for BigTIFF
        with open(tags["SourceFile"], "rb") as file:
            tags["File:ExifByteOrder"] = file.read(2).decode()
    image = {**reader(tags), "icc_profile": tags.get("ICC_Profile:ProfileDescription"), "orientation": tags.get("IFD0:Orientation")}
    print(json.dumps({"path": tags["SourceFile"], "status": "ok", "mime": mime, "problems": None, "image": image, "capture": capture(tags)},
                     ensure_ascii=False, separators=(",", ":")))
