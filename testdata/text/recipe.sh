#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs iconv.
# Expected values are what the text says; xmllint finds each XML file well formed.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }

printf '%s' '<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v3# http://www.loc.gov/alto/v3/alto-3-1.xsd">
<Description><OCRProcessing ID="p">
<preProcessingStep><processingSoftware><softwareName>Deskew</softwareName></processingSoftware></preProcessingStep>
<ocrProcessingStep><processingSoftware><softwareName>Read &amp; Co</softwareName><softwareVersion>8.1</softwareVersion></processingSoftware></ocrProcessingStep>
</OCRProcessing></Description>
<Layout><Page ID="a"><String CONTENT="città"/></Page></Layout>
</alto>' >alto3.xml
expect alto3.xml '"mime": "text/xml", "format": "ALTO", "format_version": "3.1", "text": {"charset": "UTF-8", "line_break": "LF", "markup_basis": "XML", "markup_basis_version": "1.0", "markup": "ALTO", "markup_version": "3.1", "ocr_software": "Read & Co", "ocr_software_version": "8.1"}'

printf '\357\273\277%s' '<?xml version="1.0" encoding="UTF-16"?><a:alto xmlns:a="http://www.loc.gov/standards/alto/ns-v4#"><a:Description>
<a:Processing><a:processingCategory>preOperation</a:processingCategory><a:softwareName>Crop</a:softwareName></a:Processing>
<a:Processing><a:processingCategory>contentGeneration</a:processingCategory><a:softwareName><![CDATA[tesseract 5.3.0]]></a:softwareName></a:Processing>
</a:Description></a:alto>' | iconv -f UTF-8 -t UTF-16BE >alto4-utf16.xml
expect alto4-utf16.xml '"problems": null, "text": {"charset": "UTF-16", "byte_order": "big", "bom": true, "markup_version": "4", "ocr_software": "tesseract", "ocr_software_version": "5.3.0"}'

printf '%s' '<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "xhtml1-transitional.dtd">
<html xmlns="http://www.w3.org/1999/xhtml"><head><title></title><meta name="ocr-system" content="tesseract 4.1.1"/></head>
<body><div class="ocr_page">a&#160;b</div></body></html>' >xhtml.hocr
expect xhtml.hocr '"mime": "application/xhtml+xml", "format": "hOCR", "text": {"markup_basis": "XML", "markup": "hOCR", "ocr_software": "tesseract", "ocr_software_version": "4.1.1"}'

printf '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01//EN">\r\n<HTML><HEAD><META NAME=ocr-system CONTENT=Reader>\r\n<META http-equiv="Content-Type" content="text/html; charset=latin1"></HEAD>\r\n<BODY><DIV class="ocr_page">citt\340<BR></DIV></BODY></HTML>' >html.hocr
expect html.hocr '"mime": "text/html", "text": {"charset": "ISO-8859-1", "line_break": "CRLF", "markup_basis": "HTML", "markup_basis_version": "4.01", "markup": "hOCR", "ocr_software": "Reader", "ocr_software_version": null}'

printf '%s' '<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"><Page/></PcGts>' >page.xml
expect page.xml '"text": {"charset": "US-ASCII", "line_break": null, "markup_basis_version": null, "markup": "PAGE", "markup_version": "2019-07-15"}'

printf 'La città\nè lì\n' >plain.txt
expect plain.txt '"mime": "text/plain", "text": {"charset": "UTF-8", "bom": null, "line_break": "LF", "markup_basis": null}'
