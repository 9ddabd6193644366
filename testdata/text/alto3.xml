<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v3# http://www.loc.gov/alto/v3/alto-3-1.xsd">
<Description><OCRProcessing ID="p">
<preProcessingStep><processingSoftware><softwareName>Deskew</softwareName></processingSoftware></preProcessingStep>
<ocrProcessingStep><processingSoftware><softwareName>Read &amp; Co</softwareName><softwareVersion>8.1</softwareVersion></processingSoftware></ocrProcessingStep>
</OCRProcessing></Description>
<Layout><Page ID="a"><String CONTENT="città"/></Page></Layout>
</alto>