<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink">
  <metsHdr CREATEDATE="2025-01-02T03:04:05">
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Officina di prova</name></agent>
    <agent ROLE="IPOWNER" TYPE="ORGANIZATION"><name>Comune di Prova</name></agent>
    <agent ROLE="CUSTODIAN" TYPE="ORGANIZATION"><name>Biblioteca di Prova</name></agent>
  </metsHdr>
  <dmdSec ID="about" STATUS="minimum"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3">
      <identifier type="logicalId">PRV01</identifier>
      <identifier type="conservativeId">IT-ZZ0001</identifier>
      <identifier type="conservativeIdAuthority">ISIL</identifier>
      <identifier type="relationId">representation</identifier>
      <identifier type="managementId">17</identifier>
      <identifier type="dossierId">completa</identifier>
      <recordInfo><recordContentSource>SBN-BIB-001</recordContentSource></recordInfo>
      <typeOfResource>text</typeOfResource>
      <titleInfo><title>Libro di prova</title></titleInfo>
      <name type="personal"><namePart>Anonimo</namePart></name>
      <accessCondition type="use and reproduction">libero</accessCondition>
      <originInfo><dateIssued point="start">1580</dateIssued></originInfo>
      <physicalDescription><form>volume</form><extent>1 carta</extent></physicalDescription>
      <subject><name><namePart>Comune di Prova</namePart></name></subject>
      <relatedItem otherType="collection"><titleInfo><title>Fondo di prova</title></titleInfo></relatedItem>
  </mods></xmlData></mdWrap></dmdSec>
  <amdSec>
    <techMD ID="image"><mdWrap MDTYPE="NISOIMG"><xmlData>
      <mix xmlns="http://www.loc.gov/mix/v20">
        <BasicDigitalObjectInformation>
          <ObjectIdentifier><objectIdentifierType>techmd</objectIdentifierType></ObjectIdentifier>
          <FormatDesignation><formatName>image/tiff</formatName></FormatDesignation>
          <byteOrder>little endian</byteOrder>
          <Compression><compressionScheme>LZW</compressionScheme></Compression>
        </BasicDigitalObjectInformation>
        <BasicImageInformation><BasicImageCharacteristics>
          <imageWidth>80</imageWidth><imageHeight>60</imageHeight>
          <PhotometricInterpretation><ColorProfile><IccProfile><iccProfileName>Prova RGB</iccProfileName></IccProfile></ColorProfile></PhotometricInterpretation>
        </BasicImageCharacteristics></BasicImageInformation>
        <ImageCaptureMetadata>
          <SourceInformation><sourceType>carta</sourceType></SourceInformation>
          <GeneralCaptureInformation><dateTimeCreated>2024-05-06T07:08:09</dateTimeCreated><imageProducer>Officina di prova</imageProducer></GeneralCaptureInformation>
          <ScannerCapture><scannerManufacturer>Prova</scannerManufacturer><ScannerModel><scannerModelName>P1</scannerModelName></ScannerModel></ScannerCapture>
        </ImageCaptureMetadata>
        <ImageAssessmentMetadata>
          <SpatialMetrics>
            <samplingFrequencyUnit>in.</samplingFrequencyUnit>
            <xSamplingFrequency><numerator>300</numerator><denominator>1</denominator></xSamplingFrequency>
            <ySamplingFrequency><numerator>300</numerator><denominator>1</denominator></ySamplingFrequency>
          </SpatialMetrics>
          <ImageColorEncoding><BitsPerSample><bitsPerSampleValue>8</bitsPerSampleValue></BitsPerSample><samplesPerPixel>3</samplesPerPixel></ImageColorEncoding>
        </ImageAssessmentMetadata>
      </mix>
    </xmlData></mdWrap></techMD>
    <rightsMD ID="holders"><mdWrap MDTYPE="METSRIGHTS"><xmlData>
      <RightsDeclarationMD xmlns="http://cosimo.stanford.edu/sdr/metsrights/">
        <RightsHolder RIGHTSHOLDERID="IT-ZZ0001">
          <RightsHolderName>Biblioteca di Prova</RightsHolderName>
          <RightsHolderContact>
            <RightsHolderContactAddress>Via di Prova 1</RightsHolderContactAddress>
            <RightsHolderContactEmail>prova@example.org</RightsHolderContactEmail>
          </RightsHolderContact>
        </RightsHolder>
        <Context CONTEXTCLASS="OTHER" OTHERCONTEXTTYPE="Standard-IPAC" CONTEXTID="IPAC-PDP-001"><UserName>Standard-IPAC</UserName></Context>
      </RightsDeclarationMD>
    </xmlData></mdWrap></rightsMD>
    <rightsMD ID="DCTrights"><mdWrap MDTYPE="DC"><xmlData xmlns:dct="http://purl.org/dc/terms/">
      <dct:license>https://example.org/licence</dct:license>
      <dct:rights>https://example.org/statement</dct:rights>
    </xmlData></mdWrap></rightsMD>
  </amdSec>
  <fileSec><fileGrp USE="INTERNAL"><fileGrp USE="IMAGE"><fileGrp USE="ARCHIVE">
    <file ID="page" ADMID="image" MIMETYPE="image/tiff" SIZE="900" CHECKSUMTYPE="MD5" CHECKSUM="00112233445566778899aabbccddeeff"><FLocat LOCTYPE="OTHER" OTHERLOCTYPE="SYSTEM" x:href="./TIFF/1.tif"/></file>
  </fileGrp></fileGrp></fileGrp></fileSec>
  <structMap TYPE="PHYSICAL"><div TYPE="FOLDER">
    <div TYPE="FILE" ID="first" ORDER="0" LABEL="Dorso"><fptr FILEID="page"/></div>
  </div></structMap>
</mets>
